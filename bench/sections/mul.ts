import { checkedIn } from "../modules.js";
import { atLeast, type Case, comparison, type Entrant, ours, type Peer, peers } from "./comparison.js";
import type { Section } from "./section.js";
import { preset, random, type Subject } from "./subjects.js";

const WASM_PEERS: Peer[] = ["ffjavascript", "mcl-wasm"];

function product({ name, modulus, plain }: Subject, target?: number, morePeers: Peer[] = []): Case {
  return {
    modulus,
    ours: [ours(name, "mul", plain, ...(target ? [atLeast(target, "bigint")] : []))],
    peers: peers("mul", "bigint", "noble", "bn.js", ...morePeers),
  };
}

function runTime(bits: number, context: Entrant["context"], target?: number): Case {
  const subject = random(bits, context === "createBarrett" ? "even" : "odd");
  const fixed = product(
    { ...subject, name: `\`${context}\`, ${subject.name}`, plain: checkedIn(`bits${bits}`) },
    target,
  );
  return { ...fixed, ours: fixed.ours.map((entrant) => ({ ...entrant, context })) };
}

export const mul: Section = comparison([
  product(preset("mersenne31")),
  product(preset("babybear")),
  product(preset("goldilocks")),
  product(preset("bn254-fp"), 3, WASM_PEERS),
  product(preset("bn254-fr"), 3, WASM_PEERS),
  product(random(254), 3),
  product(preset("curve25519-fp"), 4),
  product(preset("secp256k1-fp"), 4),
  product(preset("p256-fp"), 2.8),
  product({ ...random(256, "even"), name: "10^77 (Barrett)", modulus: 10n ** 77n, plain: checkedIn("even256") }, 2),
  product({ ...random(256, "even"), name: "random even 256-bit (Barrett)" }, 2),
  runTime(256, "createMontgomery", 2),
  runTime(256, "createBarrett"),
  product(preset("bls12-381-fp"), 2.2, WASM_PEERS),
  product(preset("p521-fp"), 4),
  product(preset("modp2048")),
]);
