import type { Operation } from "../measure/contender.js";
import { type Case, comparison, type Entrant, ours, peers } from "./comparison.js";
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

const ownMul: Entrant = ours("one `mul`", "mul", plain);

/** A conversion may take as long as this many products. */
function conversion(name: string, operation: Operation, products: number, ...others: Entrant[]): Case {
  const entrant = ours(name, operation, plain, { peer: ownMul.name, timeShare: products });
  return { modulus, ours: [entrant], peers: [ownMul, ...others] };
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
  conversion("`fromBigInt`", "fromBigInt", 3.5),
  conversion("`toBigInt`", "toBigInt", 4.5),
  conversion("`fromBytesBE`", "fromBytes", 2.5, ...peers("fromBytes", "noble")),
  conversion("`toBytesBE`", "toBytes", 3.5, ...peers("toBytes", "noble")),
  ...[1, 4, 16, 64].map(products),
]);
