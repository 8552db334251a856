import { exportedAs, type Listing, listingOf, reject } from "../decompile/wasm/binary.js";
import { encodeWat } from "../ir/wasm/codec.js";
import {
  gcdNumbers,
  type Residues,
  residueScratchBytes,
  residueTemplateData,
  type Shrinking,
  shrinkings,
} from "../layout/residue-kernels.js";
import { type WordContract, whole } from "../proof/extensions/contract-types.js";
import { divstepContract } from "../proof/extensions/contracts.js";
import { render } from "../text/templates.js";
import { proveWordKernel } from "./extensions.js";

function shrinkContract({ name, from, to, steps }: Shrinking, modulus: bigint): WordContract {
  return {
    name,
    modulus,
    parameters: [
      { name: "out", role: "output", type: to },
      { name: "a", role: "input", type: from },
    ],
    results: [
      {
        output: "out",
        shift: steps * from.bits,
        relation: "congruent",
        terms: [{ coefficient: 1n, left: whole("a") }],
      },
    ],
  };
}

/** A function's text, without the numbers that depend on its place in a binary. */
function spelling({ functions, exports }: Listing, index: string, names: readonly string[]): string {
  const nameOf = (callee: string): string => names.find((name) => exports.get(name) === callee) ?? "?";
  return (functions[Number(index)] ?? [])
    .map((line) => line.replace(/^\(func \(;\d+;\) \(type \d+\)/, "").replace(/(?<=^call )\d+$/, nameOf))
    .join("\n");
}

/**
 * Checks whichever of `testZero` and `inverse` a formula binary exports. Their kernels are proved, and the functions
 * that call those are compared with their template.
 * @param residues undefined for a binary that may have neither
 * @param scratchBytes how much of the start of memory holds nothing from one kernel to the next
 * @throws Violation
 */
export async function verifyResidueKernels(
  listing: Listing,
  residues: Residues | undefined,
  scratchBytes: number,
): Promise<void> {
  const uses = { tests: listing.exports.has("testZero"), inverts: listing.exports.has("inverse") };
  if (!uses.tests && !uses.inverts) return;
  if (!residues) reject("these limbs have no zero test or inverse of their own");
  if (scratchBytes < residueScratchBytes(residues)) reject("the zero test and the inverse have too little scratch");
  const { modulus } = residues;
  const contracts = [
    ...shrinkings(residues).map((shrinking) => shrinkContract(shrinking, modulus)),
    divstepContract("applyToGcd", gcdNumbers(residues), modulus),
    divstepContract("applyToInverse", gcdNumbers(residues), modulus),
  ].slice(0, uses.inverts ? undefined : 1);
  for (const contract of contracts) proveWordKernel(listing, contract);

  const stubs = contracts.map(
    ({ name, parameters }) => `(func $${name} (export "${name}") (param${" i32".repeat(parameters.length)}))`,
  );
  const helpers = render("formulas/residues", residueTemplateData(residues, uses));
  const expected = await listingOf(
    await encodeWat(`(module (memory (export "memory") 1) ${stubs.join("\n")}\n${helpers})`),
  );
  const names = [...expected.exports.keys()];
  for (const [name, index] of expected.exports) {
    if (contracts.some((contract) => contract.name === name)) continue;
    if (spelling(listing, exportedAs(listing, name), names) !== spelling(expected, index, names))
      reject(`${name} is not the function that it should be`);
  }
}
