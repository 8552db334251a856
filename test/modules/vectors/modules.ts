import { expect } from "vitest";
import type { GenerateOptions } from "../../../generator/index.js";
import { compiledText, type Files, withoutWasm } from "../../formula/compiled.js";
import { fresh, load } from "../../support/modules.js";
import type { Expect, VectorModule } from "./check-vectors.js";

export const BABYBEAR = 15n * 2n ** 27n + 1n;
/** A prime with no special form but its 2^20 roots of unity, and five limbs on lanes: the fewest that use Karatsuba throughout. */
export const DENSE_PRIME = 0x1b7e151628aed2a6abf7158809d5500001n;

export const expectEqual: Expect = (what, actual, expected) => {
  if (String(actual) !== String(expected)) expect(actual, what).toEqual(expected);
  expect(typeof actual, what).toBe(typeof expected);
};

export interface Subject {
  readonly code: string;
  /** The module, and with `wasm` the same text where there is no WebAssembly. */
  readonly backEnds: VectorModule[];
}

export async function vectorModule(options: GenerateOptions, formulas?: Files): Promise<Subject> {
  const all = { ...options, vectors: true };
  const { code, module } = formulas ? load(await compiledText(formulas, all)) : await fresh(all);
  return { code, backEnds: options.wasm ? [module, withoutWasm(code)] : [module] };
}

/** The typed array behind a vector. */
export function storageOf(v: object): Int32Array {
  return v[Object.getOwnPropertySymbols(v)[0]];
}
