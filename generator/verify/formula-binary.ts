/** The proof of one formula binary, in either format. */
import { readSum } from "../decompile/formula/sum-spelling.js";
import { type ReadBinary, readBinary } from "../decompile/formula-wasm/binary.js";
import { readDriver } from "../decompile/formula-wasm/driver.js";
import { Functions } from "../decompile/formula-wasm/functions.js";
import { readBigints, readErrors, type WasmFormula } from "../decompile/formula-wasm/lists.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { reject } from "../decompile/wasm/binary.js";
import type { Formula, Routine, Unit } from "../formula/program.js";
import { byteArraysOf } from "../formula/shapes.js";
import type { Sum } from "../formula/sum.js";
import { routinesIn } from "../formula/units.js";
import { at } from "../ir/at.js";
import type { BinaryBackEnd } from "../layout/back-ends.js";
import { functionLayout } from "../layout/formula-calls.js";
import { binaryConstant, bridgeBytes, type Frame, framesOf, residueBytesOf } from "../layout/formula-memory.js";
import type { Residues } from "../layout/residue-kernels.js";
import { proveFormula } from "../proof/formula/control.js";
import { formulaLibrary, libraryOfFormat2 } from "../text/formula-library.js";
import type { Findings } from "./findings.js";
import { KERNEL_PROVERS } from "./formula-kernels.js";
import { verifyResidueKernels } from "./residue-kernels.js";

/** The formulas of a module that are in its binaries. */
export interface BinaryRun {
  readonly text: ModuleText;
  readonly header: Header;
  readonly format: number;
  readonly onLimbs: boolean;
  readonly formulas: readonly WasmFormula[];
  readonly findings: Findings;
}

export interface ProvedBinary extends ReadBinary {
  readonly residues: Residues | undefined;
}

/** In format 2, each formula's temporaries follow its own slots. */
function framesIn({ format, formulas }: BinaryRun): Map<Unit, Frame> {
  const all = formulas.map(({ formula }) => formula);
  return format > 2 ? framesOf(all) : new Map(all.flatMap((formula) => [...framesOf([formula])]));
}

/** The constant with each number that every formula which reaches a function has put in the memory. */
function constantsFor({ formulas }: BinaryRun): (unit: Unit, index: number) => bigint | undefined {
  const values = new Map<number, bigint>();
  const users = new Map<Unit, WasmFormula[]>();
  for (const user of formulas) {
    for (const [index, value] of user.constants) {
      if ((values.get(index) ?? value) !== value) reject("two constants have one address");
      values.set(index, value);
    }
    for (const unit of [user.formula, ...routinesIn([user.formula])])
      users.set(unit, [...(users.get(unit) ?? []), user]);
  }
  return (unit, index) =>
    users.get(unit)?.every(({ constants }) => constants.has(index)) ? values.get(index) : undefined;
}

async function readKernels(
  run: BinaryRun,
  target: BinaryBackEnd,
  registers: number,
): Promise<ProvedBinary & { sums: Map<string, Sum> }> {
  const { text, header, format, onLimbs, formulas } = run;
  const key = `Formulas on ${target}`;
  const prover = KERNEL_PROVERS[target](header, key);
  const residues = format > 2 ? (prover.residues ?? reject("its bounds do not admit every residue")) : undefined;
  const most = (count: (formula: Formula) => number): number => Math.max(...formulas.map((f) => count(f.formula)));
  const binary = await readBinary(text, binaryConstant(target), {
    ...{ ...prover, residues, onLimbs, registers, host: header.layout },
    digest: at(header.lines.read(`${key}, SHA-256`, "([0-9a-f]{64})$"), 0),
    variables: most(({ variables }) => variables.length),
    arrays: most((formula) => byteArraysOf(formula).length),
    constants: formulas.flatMap(({ constants }) => [...constants.keys()]).reduce((x, y) => Math.max(x, y + 1), 0),
  });
  const sums = new Map<string, Sum>();
  for (const name of binary.listing.exports.keys()) {
    const sum = readSum(name);
    if (sum) sums.set(name, sum);
  }
  prover.prove(binary, sums, onLimbs);
  if (residues) {
    if (!binary.listing.exports.has("enterLongs")) reject("enterLongs is not exported");
    await verifyResidueKernels(binary.listing, residues, binary.memory.bridge + bridgeBytes(header.layout, residues));
  }
  return { ...binary, residues, sums };
}

/** Proves a binary's kernels from its bytes, and then each formula and each routine in it. */
export async function verifyFormulaBinary(run: BinaryRun, target: BinaryBackEnd): Promise<ProvedBinary> {
  const { text, header, format, formulas, findings } = run;
  const frames = framesIn(run);
  // In format 3, JavaScript uses the last temporary.
  const registers = Math.max(...[...frames.values()].map(({ firstTemporary }) => firstTemporary)) + Number(format > 2);
  const binary = await readKernels(run, target, registers);
  const { listing, memory, residues, sums } = binary;
  const functions = residues
    ? await Functions.of(
        listing,
        formulaLibrary(memory, residueBytesOf(residues)),
        ["testZero", "inverse"].filter((name) => listing.exports.has(name)),
      )
    : await Functions.of(listing, libraryOfFormat2(), []);
  const bigints = format > 2 ? readBigints(text) : [];
  if (bigints.length !== listing.bigints) reject("its table is not as long as the list of exact constants");

  const routines = new Map(routinesIn(formulas.map((f) => f.formula)).map((each) => [`routine.${each.name}`, each]));
  const units = [...routines, ...formulas.map(({ formula }, index) => [`formula${index}`, formula] as const)];
  const constant = constantsFor(run);
  const origin = { file: "", line: text.lineOf(binaryConstant(target)) ?? 1 };
  const shared = { ...binary, format, routines, bigints, origin, errors: format > 2 ? readErrors(text) : [] };
  const prove = (exported: string, unit: Formula | Routine): number => {
    const lines = functions.instructionsOf(exported, functionLayout(unit), format > 2);
    const read = readDriver(lines, unit, {
      ...shared,
      frame: frames.get(unit) as Frame,
      constant: (index) => constant(unit, index),
      sumOf: (kernel) => sums.get(kernel),
    });
    return proveFormula(unit, header.layout.modulus as bigint, read);
  };
  for (const [exported, unit] of units) {
    const name = `${target}.${routines.has(exported) ? exported : unit.name}`;
    const blocks = findings.attempt(name, () => prove(exported, unit), origin.line);
    findings.functions.push({ name, status: blocks === undefined ? "failed" : "proved" });
  }
  return binary;
}
