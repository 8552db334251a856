/** Calls that are over in microseconds, where set-up and conversions count. */
import { checkedIn } from "../modules.js";
import { atLeast, type Case, comparison, type Entrant, ours, peers } from "./comparison.js";
import type { Section } from "./section.js";
import { preset, random } from "./subjects.js";

const bn254 = preset("bn254-fr");
const odd2048 = random(2048);

function dotCase(count: number): Case {
  const separate: Entrant = { ...ours("`mul` and `add`", "mulAndAdd", bn254.plain), count };
  const target = { peer: separate.name, speedUp: 2 };
  return {
    modulus: bn254.modulus,
    ours: [{ ...ours(`\`dot\` of ${count} terms, ${bn254.name}`, "dot", bn254.plain, target), count }],
    peers: [...peers("dot", "noble").map((peer) => ({ ...peer, count })), separate],
  };
}

const RSA = `\`modPowVartime(s, 65537n)\`, ${odd2048.name}`;

export const short: Section = comparison([
  dotCase(16),
  {
    modulus: odd2048.modulus,
    ours: [
      ours(RSA, "rsa", odd2048.plain, atLeast(1.1, "noble")),
      ours(`${RSA}, \`--wasm\``, "rsa", odd2048.wasm, atLeast(1.5, "noble")),
      {
        ...ours(`${RSA}, with \`createMontgomery(n)\``, "rsaWithContext", checkedIn("bits2048"), atLeast(0.8, "noble")),
        context: "createMontgomery",
      },
    ],
    peers: peers("rsa", "noble"),
  },
  {
    modulus: bn254.modulus,
    ours: [ours(`\`invVartime\`, ${bn254.name}`, "invVartime", bn254.plain, atLeast(1.1, "mcl-wasm"))],
    peers: peers("inv", "noble", "mcl-wasm"),
  },
  {
    modulus: bn254.modulus,
    ours: [ours(`\`jacobi\`, ${bn254.name}`, "jacobi", bn254.plain, atLeast(20, "noble"))],
    peers: peers("jacobi", "noble"),
  },
]);
