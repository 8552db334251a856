import { basename } from "node:path";
import { sourcesIn } from "../../test/engines/compile.js";
import { checkedIn, fresh, type Module, presetValue } from "../modules.js";
import { randomModulus } from "../random.js";

/** A modulus and its modules. */
export interface Subject {
  readonly name: string;
  readonly modulus: bigint;
  readonly plain: Module;
  readonly wasm: Module;
}

const CHECKED_IN: ReadonlySet<string> = new Set(sourcesIn("generated").map((file) => basename(file, ".ts")));

export function preset(name: string): Subject {
  const modulus = presetValue(name);
  return {
    name,
    modulus,
    plain: CHECKED_IN.has(name) ? checkedIn(name) : fresh(name, modulus),
    wasm: CHECKED_IN.has(`${name}-wasm`) ? checkedIn(`${name}-wasm`) : fresh(name, modulus, true),
  };
}

export function random(bits: number, parity: "odd" | "even" = "odd"): Subject {
  const modulus = randomModulus(bits, parity);
  const file = `${parity}${bits}`;
  return {
    name: `random ${parity} ${bits}-bit`,
    modulus,
    plain: fresh(file, modulus),
    wasm: fresh(file, modulus, true),
  };
}
