import type { ts } from "ts-morph";
import type { Descriptor } from "../decompile/formula/descriptor.js";
import { checkHelpers } from "../decompile/formula/helpers.js";
import { readWasmFormula, type WasmFormula } from "../decompile/formula-wasm/lists.js";
import type { Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { type Listing, reject } from "../decompile/wasm/binary.js";
import type { Formula } from "../formula/program.js";
import { BINARY_BACK_ENDS, type BinaryBackEnd } from "../layout/back-ends.js";
import { binaryRuntimeData } from "../layout/binary-runtime.js";
import { binaryConstant } from "../layout/formula-memory.js";
import { leavingLongs, type Residues } from "../layout/residue-kernels.js";
import { render } from "../text/templates.js";
import type { Findings, VerifyOptions } from "./findings.js";
import { type ProvedBinary, verifyFormulaBinary } from "./formula-binary.js";

/** The instruction sets that a module has its formulas for, in the order of a report: the plainest first. */
export function formulaTargetsIn(text: ModuleText, { lines }: Header): BinaryBackEnd[] {
  return BINARY_BACK_ENDS.toReversed().filter(
    (name) => text.declarationOf(binaryConstant(name)) ?? lines.lineOf(`Formulas on ${name}`),
  );
}

/** Format 2 has `isZero` and `invert` only if its JavaScript needs them, and a stub otherwise. */
function checkRuntimeOfFormat2(text: ModuleText, header: Header, { functions, imports }: Listing): void {
  if (imports.join() !== "js.isZero,js.invert,js.fail") reject("the binary's imports are not those of formulas");
  const choices = (index: number): boolean[] =>
    functions.some((lines) => lines.includes(`call ${index}`)) ? [true] : [false, true];
  const binaries = formulaTargetsIn(text, header)
    .reverse()
    .map((target) => ({ constant: binaryConstant(target) }));
  const faults: unknown[] = [];
  for (const [tests, inverts] of choices(0).flatMap((first) => choices(1).map((second) => [first, second]))) {
    try {
      checkHelpers(text, render("format-2/formula-wasm", { wasm: { binaries }, tests, inverts }));
      return;
    } catch (fault) {
      faults.push(fault);
    }
  }
  throw faults[0];
}

/** Proves one formula binary of a module of format 2, and compares the JavaScript round it with that format's. */
export async function verifyFormulaWasm(
  text: ModuleText,
  header: Header,
  target: BinaryBackEnd,
  read: readonly { formula: Formula; descriptor: Descriptor; firstConstant: number }[],
  findings: Findings,
): Promise<void> {
  const formulas = read.map(({ formula, descriptor, firstConstant }) => ({
    formula,
    constants: new Map(descriptor.constants.map((value, index) => [firstConstant + index, value])),
  }));
  const { listing } = await verifyFormulaBinary({ text, header, format: 2, onLimbs: true, formulas, findings }, target);
  checkRuntimeOfFormat2(text, header, listing);
}

/** A module of format 3, with the `wasm` field of each formula's descriptor. */
export interface DescribedFormulas {
  readonly text: ModuleText;
  readonly header: Header;
  readonly onLimbs: boolean;
  readonly formulas: readonly { readonly formula: Formula; readonly wasm: ts.Expression | undefined }[];
  /** The values of an expression that stands for the constants of a formula or a routine. */
  constantsOf(expression: ts.Expression): readonly bigint[];
}

/**
 * Proves the formula binaries of a module of format 3, and compares the JavaScript round them with its template.
 * Returns whether it has any.
 */
export async function verifyFormulaBinaries(
  described: DescribedFormulas,
  findings: Findings,
  options: VerifyOptions,
): Promise<boolean> {
  const { text, header, onLimbs, constantsOf } = described;
  const formulas: WasmFormula[] = [];
  for (const { formula, wasm } of described.formulas)
    formulas.push(...[readWasmFormula(wasm, formula, formulas.length, constantsOf) ?? []].flat());
  const targets = formulaTargetsIn(text, header);
  if (formulas.length + targets.length === 0) return false;
  if (formulas.length === 0 || targets.length === 0) reject("the formulas' descriptors and binaries disagree");
  const binaries: ProvedBinary[] = [];
  for (const target of targets) {
    options.onProgress?.(`proving the text: the formulas on ${target}`);
    await verifyFormulaBinary({ text, header, format: 3, onLimbs, formulas, findings }, target).then(
      (binary) => binaries.push(binary),
      (error: unknown) => findings.fail(`formulas on ${target}`, error, header.lineOf(`Formulas on ${target}`)),
    );
  }
  if (binaries.length < targets.length) return true;
  const modulus = header.layout.modulus as bigint;
  const [leaving = 0, ...others] = binaries.map(({ residues }) => leavingLongs(residues as Residues));
  if (others.some((count) => count !== leaving)) reject("the binaries give back numbers of different lengths");
  const packed = binaries.some((binary) => binary.packed);
  if (binaries.some((binary) => binary.packed !== packed)) reject("only some of the binaries are packed");
  const data = binaryRuntimeData({
    ...{ modulus, onLimbs, packed, leavingLongs: leaving, targets: targets.toReversed() },
    formulas: formulas.map(({ formula }) => formula),
    imports: binaries.flatMap(({ listing }) => listing.imports.map((name) => name.slice("js.".length))),
    bigints: binaries.some(({ listing }) => listing.bigints > 0),
  });
  const longs = render("wasm/longs", { bits: header.layout.bits, words: Math.ceil(header.layout.bits / 64) });
  checkHelpers(text, `${render("formula-wasm/runtime", data)}\n${longs}`);
  return true;
}
