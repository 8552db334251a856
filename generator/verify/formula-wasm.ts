import { twoTo } from "../common/integers.js";
import { instructionsOf, liftKernels, type ReadBinary, readBinary } from "../decompile/formula/binary.js";
import type { Descriptor } from "../decompile/formula/descriptor.js";
import { readDriver } from "../decompile/formula/driver.js";
import { readSum } from "../decompile/formula/sum-spelling.js";
import {
  BOUNDS,
  boundsFrom,
  type ClaimedLayout,
  type Header,
  LIMBS,
  readReductions,
  readShape,
} from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import type { Formula } from "../formula/program.js";
import { byteArraysOf } from "../formula/shapes.js";
import type { Sum } from "../formula/sum.js";
import { at } from "../ir/at.js";
import { INT64 } from "../ir/target.js";
import { crossesWithinBounds, crossingOf } from "../layout/crossing.js";
import { binaryConstant } from "../layout/formula-memory.js";
import { proveFormula } from "../proof/formula/control.js";
import { proveSelect, proveSum } from "../proof/formula/sum-proof.js";
import { proveRadixChange } from "../proof/radix.js";
import { Violation } from "../proof/violation.js";
import type { Findings } from "./findings.js";
import { wideProver } from "./formula-extensions.js";

/** How the kernels of one instruction set are read and proved. */
export interface KernelProver {
  readonly storedFactor: bigint;
  readonly registerBytes: number;
  /** Proves `select`, `enter`, `leave`, and the kernel of each sum. */
  prove(binary: ReadBinary, sums: ReadonlyMap<string, Sum>): void;
}

function integerProver({ lines, layout: host }: Header, key: string): KernelProver {
  const [reductions, ...figures] = lines.read(key, `(.*); ${LIMBS}; ${BOUNDS}`);
  const Element = boundsFrom(figures.slice(2));
  const layout: ClaimedLayout = {
    ...host,
    target: INT64,
    ...readShape(lines, key, figures, host.bits),
    reductions: readReductions(lines, key, reductions, false),
    bounds: { Element, Loose: Element, Wide: Element },
  };
  const montgomery = layout.reductions.includes("montgomery");
  if (montgomery && (host.modulus as bigint) % 2n === 0n)
    lines.reject(key, "has Montgomery reduction for an even modulus");
  return {
    storedFactor: montgomery ? twoTo(layout.limbs * layout.limbBits) : 1n,
    registerBytes: 8 * layout.limbs,
    prove(binary, sums) {
      if (!crossesWithinBounds(host, layout))
        throw new Violation("closure", "what crosses may be outside the bounds", lines.lineOf(key));
      const program = liftKernels(binary, layout, ["select", "enter", "leave", ...sums.keys()]);
      proveSelect(program, layout, "select");
      for (const [name, change] of Object.entries(crossingOf(host, layout)))
        proveRadixChange(program, INT64, name, change);
      for (const [name, sum] of sums) proveSum(program, layout, montgomery, name, sum);
    },
  };
}

const PROVERS: Readonly<Record<string, (header: Header, key: string) => KernelProver>> = {
  int64: integerProver,
  wide: wideProver,
};

/** The instruction sets that a module has its formulas for. */
export function formulaTargetsIn(text: ModuleText, { lines }: Header): string[] {
  return Object.keys(PROVERS).filter(
    (name) => text.declarationOf(binaryConstant(name)) ?? lines.lineOf(`Formulas on ${name}`),
  );
}

/** Proves one binary's kernels from its bytes, and then each formula's function in it. */
export async function verifyFormulaWasm(
  text: ModuleText,
  header: Header,
  target: string,
  formulas: readonly { formula: Formula; descriptor: Descriptor; firstConstant: number }[],
  findings: Findings,
): Promise<void> {
  const [key, constant] = [`Formulas on ${target}`, binaryConstant(target)];
  const prover = (PROVERS[target] as (typeof PROVERS)[string])(header, key);
  const most = (count: (formula: Formula) => number): number =>
    Math.max(...formulas.map(({ formula }) => count(formula)));
  const binary = await readBinary(text, constant, {
    host: header.layout,
    digest: at(header.lines.read(`${key}, SHA-256`, "([0-9a-f]{64})$"), 0),
    storedFactor: prover.storedFactor,
    needs: {
      registerBytes: prover.registerBytes,
      variables: most(({ variables }) => variables.length),
      arrays: most((formula) => byteArraysOf(formula).length),
      slots: most(({ slots }) => slots.length),
      constants: formulas.reduce((count, { descriptor }) => count + descriptor.constants.length, 0),
    },
  });
  const sums = new Map<string, Sum>();
  for (const name of binary.listing.exports.keys()) {
    const sum = readSum(name);
    if (sum) sums.set(name, sum);
  }
  prover.prove(binary, sums);
  const origin = { file: "", line: text.lineOf(constant) ?? 1 };
  for (const [index, { formula, descriptor, firstConstant }] of formulas.entries()) {
    const name = `${target}.${formula.name}`;
    const surroundings = {
      ...binary,
      constants: descriptor.constants,
      firstConstant,
      origin,
      sumOf: (kernel: string) => sums.get(kernel),
    };
    const prove = (): number =>
      proveFormula(
        formula,
        header.layout.modulus as bigint,
        readDriver(instructionsOf(binary.listing, `formula${index}`), formula, surroundings),
      );
    findings.functions.push({
      name,
      status: findings.attempt(name, prove, origin.line) === undefined ? "failed" : "proved",
    });
  }
}
