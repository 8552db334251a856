import { exportedAs, type Listing, listingOf, reject } from "../decompile/wasm/binary.js";
import { encodeWat } from "../ir/wasm/codec.js";
import type { Crossing } from "../layout/extensions/crossings.js";
import {
  gcdNumbers,
  isOdd,
  lifting,
  type Residues,
  type ResidueUses,
  residueTemplateData,
  shrinkings,
  wordCuts,
} from "../layout/residue-kernels.js";
import { crossingContract, type WordContract } from "../proof/extensions/contract-types.js";
import { crossingContracts, divstepContract } from "../proof/extensions/contracts.js";
import { render } from "../text/templates.js";
import { proveWordKernel } from "./extensions.js";

/** `name(out, a)`, with out·2^shift ≡ a. */
function congruence({ name, from, to }: Crossing, modulus: bigint, shift = 0): WordContract {
  const { parameters, results } = crossingContract(name, from, to);
  return { name, modulus, parameters, results: results.map((result) => ({ ...result, shift, relation: "congruent" })) };
}

function contractsOf(residues: Residues, { inverts, longs }: ResidueUses): WordContract[] {
  const { modulus } = residues;
  const [shrink, settle] = shrinkings(residues).map((step) => congruence(step, modulus, step.steps * step.from.bits));
  const contracts = isOdd(residues) ? [shrink as WordContract] : [];
  if (inverts) {
    const divsteps = ["applyToGcd", "applyToInverse"] as const;
    contracts.push(
      settle as WordContract,
      ...divsteps.map((name) => divstepContract(name, gcdNumbers(residues), modulus)),
    );
  }
  if (!longs) return contracts;
  // What `lift` adds may depend on the sign, so each sign is a case of its own.
  const lift = lifting(residues);
  const cases = isOdd(residues) ? [{ high: -1n }, { low: 0n }] : [{}];
  return [
    ...contracts,
    ...cases.map((part) => congruence({ ...lift, from: { ...lift.from, ...part } }, modulus)),
    ...crossingContracts(wordCuts(residues)),
  ];
}

/** A function's text, without the numbers that depend on its place in a binary. */
function spelling({ functions, exports }: Listing, index: string, names: readonly string[]): string {
  const nameOf = (callee: string): string => names.find((name) => exports.get(name) === callee) ?? "?";
  return (functions[Number(index)] ?? [])
    .map((line) => line.replace(/^\(func \(;\d+;\) \(type \d+\)/, "").replace(/(?<=^call )\d+$/, nameOf))
    .join("\n");
}

/**
 * Checks whichever of `testZero`, `inverse`, `enterLongs` and `leaveLongs` a formula binary exports. Their kernels are
 * proved, and the functions that call those are compared with their template. The caller proves the export `a*b`.
 * @param residues undefined for a binary that may have none of them
 * @param scratch the address of `residueScratchBytes` that nothing else uses
 * @throws Violation
 */
export async function verifyResidueKernels(
  listing: Listing,
  residues: Residues | undefined,
  scratch: number,
): Promise<void> {
  const has = (name: string): boolean => listing.exports.has(name);
  const uses = { tests: has("testZero"), inverts: has("inverse"), longs: has("enterLongs") || has("leaveLongs") };
  if (!uses.tests && !uses.inverts && !uses.longs) return;
  if (!residues) reject("the bounds of these limbs do not admit every residue");
  if (!isOdd(residues) && (uses.tests || uses.inverts)) reject("the zero test and the inverse need an odd modulus");
  const contracts = contractsOf(residues, uses);
  for (const contract of contracts) proveWordKernel(listing, contract);

  const arities = new Map([...contracts.map(({ name, parameters }) => [name, parameters.length] as const), ["a*b", 3]]);
  const stubs = [...arities].map(
    ([name, arity]) => `(func $${name} (export "${name}") (param${" i32".repeat(arity)}))`,
  );
  const helpers = render("formulas/residues", residueTemplateData(residues, uses, scratch, "a*b"));
  const expected = await listingOf(
    await encodeWat(`(module (memory (export "memory") 1) ${stubs.join("\n")}\n${helpers})`),
  );
  const names = [...expected.exports.keys()];
  for (const [name, index] of expected.exports) {
    if (!arities.has(name) && spelling(listing, exportedAs(listing, name), names) !== spelling(expected, index, names))
      reject(`${name} is not the function that it should be`);
  }
}
