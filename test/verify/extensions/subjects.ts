import { listingOf } from "../../../generator/decompile/wasm/binary.js";
import { assembleWords } from "../../../generator/emit/wasm/extensions/assemble.js";
import { printWordRoutine } from "../../../generator/emit/wasm/extensions/print.js";
import { decodeWasm, encodeWat } from "../../../generator/ir/wasm/codec.js";
import { selectKernel, sumKernel } from "../../../generator/kernels/extensions/formula-kernels.js";
import { buildCrossings } from "../../../generator/kernels/extensions/index.js";
import { roomFor } from "../../../generator/kernels/extensions/sum-room.js";
import { planSums, sumCrossings, sumType } from "../../../generator/layout/extensions/formulas.js";
import { planWords, wordMemory } from "../../../generator/layout/extensions/layout.js";
import { crossingContracts, wordContracts } from "../../../generator/proof/extensions/contracts.js";
import { selectContracts, sumContract } from "../../../generator/proof/extensions/formula-contracts.js";
import { Violation } from "../../../generator/proof/violation.js";
import { proveWordKernel } from "../../../generator/verify/extensions.js";

const hostOf = (bits, limbBits = 24) => ({ bits, limbBits, limbs: Math.ceil((bits + 4) / limbBits) });

/** A binary for powers, with its listing and the contracts of its kernels. */
export async function powersSubject(layout, hostLimbBits) {
  const host = hostOf(layout.bits, hostLimbBits);
  const binary = Buffer.from((await assembleWords(layout, host)).base64.join("").replaceAll('"', ""), "base64");
  return {
    binary,
    text: await decodeWasm(binary),
    contracts: wordContracts(layout, host),
    table: wordMemory(layout).table,
  };
}

export const layoutFor = (set, bits) => planWords(bits).find((layout) => layout.set === set);

/** The same for the kernels of a formula. Sums that do not fit are left out. */
export async function sumsSubject(modulus, allSums) {
  const host = hostOf(modulus.toString(2).length);
  const layout = planSums(modulus, host.bits);
  const sums = allSums.filter((sum) => roomFor(layout, sum));
  const crossings = sumCrossings(host, sumType(layout));
  const routines = [
    ...sums.map((sum, i) => sumKernel(layout, `sum${i}`, sum, roomFor(layout, sum))),
    selectKernel(layout),
    ...buildCrossings(crossings),
  ].map((routine) => printWordRoutine({ ...routine, summary: undefined }));
  const binary = await encodeWat(`(module (memory (export "memory") 1) ${routines.join("\n")})`);
  const contracts = [
    ...sums.map((sum, i) => sumContract(layout, `sum${i}`, sum)),
    ...selectContracts(layout),
    ...crossingContracts(crossings),
  ];
  return { binary, text: await decodeWasm(binary), contracts, table: 0, fitting: sums.length };
}

/** Why a binary's kernels are not proved, or undefined if they are. */
export async function objectionTo(binary, contracts, table) {
  try {
    const listing = await listingOf(binary);
    for (const contract of contracts) proveWordKernel(listing, contract, table);
    return undefined;
  } catch (error) {
    if (error instanceof Violation) return error.message;
    throw error;
  }
}

const term = (coefficient, left, right) => ({ coefficient, left, right });

/** Products, a square, linear terms, a coefficient that needs a second fold, and a prepared constant. */
export const SUMS = [
  [term(3n, [1n, -1n], [1n]), term(-1n, [2n], "square"), term(-2n, [1n])],
  [term(121665n, [1n]), term(1n, [1n])],
  [term(3n ** 55n, [1n, 1n])],
];
