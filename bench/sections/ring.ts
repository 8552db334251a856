import type { Operation } from "../measure/contender.js";
import { type Case, comparison, ours, peers } from "./comparison.js";
import type { Section } from "./section.js";
import { preset } from "./subjects.js";

const { modulus, plain } = preset("bn254-fr");

function step(operation: Operation): Case {
  return {
    modulus,
    ours: [ours(`\`${operation}\``, operation, plain)],
    peers: peers(operation, "bigint", "noble", "bn.js", "ffjavascript", "mcl-wasm"),
  };
}

function bytes(name: string, operation: Operation): Case {
  return { modulus, ours: [ours(name, operation, plain)], peers: peers(operation, "noble") };
}

function products(count: number): Case {
  const name = `two \`fromBigInt\`, ${count} \`mul\`, one \`toBigInt\``;
  return {
    modulus,
    ours: [{ ...ours(name, "products", plain), count }],
    peers: peers("products", "bigint").map((peer) => ({ ...peer, count })),
  };
}

export const ring: Section = comparison([step("add"), step("sub"), step("sqr")]);

export const convert: Section = comparison([
  { modulus, ours: [ours("`fromBigInt`", "fromBigInt", plain), ours("`toBigInt`", "toBigInt", plain)], peers: [] },
  bytes("`fromBytesBE`", "fromBytes"),
  bytes("`toBytesBE`", "toBytes"),
  ...[1, 4, 16, 64].map(products),
]);
