import { checkPrimeSync } from "node:crypto";
import { solinasForm } from "../../../generator/plan/solinas-form.js";
import { MAX_MODULUS_BITS } from "../../../generator/spec/spec.js";
import { bitLength } from "../../support/integers.js";
import { type Arithmetic, contextsFor, fresh, type Sized } from "../../support/modules.js";
import type { Case } from "./cases.js";

/** The limb-count modules. A case runs in the smallest that holds it, and in the next if that is 2048 bits or less. */
const SIZES = [256, 1024, 2048, 4096, MAX_MODULUS_BITS];

/** A module or a context, and the heading that its cases are counted under. */
export interface Target {
  readonly kind: string;
  readonly field: Arithmetic;
}

export function reasonToSkip({ op, m, operands }: Case): string | undefined {
  if (m < 2n) return "the modulus is below 2";
  if (bitLength(m) > MAX_MODULUS_BITS) return `the modulus has more than ${MAX_MODULUS_BITS} bits`;
  if (op === "exp" && (operands[1] ?? 0n) < 0n) return "the exponent is negative";
  if (op === "sqrt" && !checkPrimeSync(m)) return "square roots need a prime modulus";
  return undefined;
}

/**
 * The moduli that get fixed modules: one odd and one even for each doubling of length, that of every square root, and
 * those that may get Solinas reduction.
 */
export function fixedModuli(cases: readonly Case[]): Set<bigint> {
  const spread = new Map(cases.map(({ m }) => [`${Math.ceil(Math.log2(bitLength(m)))} ${m % 2n}`, m]));
  const special = cases.filter(({ op, m }) => op === "sqrt" || (bitLength(m) <= 640 && solinasForm(m)));
  return new Set([...spread.values(), ...special.map(({ m }) => m)]);
}

function target(family: string, field: Arithmetic, wasm: boolean): Target {
  if (wasm && field.backend?.() !== "wasm") throw new Error("a --wasm module is not running on WebAssembly");
  return { kind: `${family}, ${field.REDUCTION}${wasm ? ", wasm" : ""}`, field };
}

export async function fixedTargets(modulus: bigint): Promise<Target[]> {
  const targets: Target[] = [];
  for (const wasm of [false, true]) targets.push(target("fixed", (await fresh({ modulus, wasm })).module, wasm));
  return targets;
}

const sizedModules = new Map<string, Sized>();

export async function contextTargets(m: bigint): Promise<Target[]> {
  const [smallest, ...larger] = SIZES.filter((bits) => bits >= bitLength(m));
  const roomy = larger.slice(0, 1).filter((bits) => bits <= 2048);
  const targets: Target[] = [];
  for (const bits of [smallest, ...roomy]) {
    for (const wasm of [false, true]) {
      const key = `${bits} ${wasm}`;
      const module = sizedModules.get(key) ?? (await fresh<Sized>({ bits, wasm })).module;
      sizedModules.set(key, module);
      targets.push(...contextsFor(module, m).map((context) => target("limb-count", context, wasm)));
    }
  }
  return targets;
}
