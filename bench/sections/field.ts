import type { Operation } from "../measure/contender.js";
import { atLeast, type Case, comparison, ours, type Peer, peers } from "./comparison.js";
import type { Section } from "./section.js";
import { preset } from "./subjects.js";

function fieldCase(operation: Operation, name: string, target: number | undefined, ...morePeers: Peer[]): Case {
  const { modulus, plain } = preset(name);
  return {
    modulus,
    ours: [ours(`\`${operation}\`, ${name}`, operation, plain, ...(target ? [atLeast(target, "noble")] : []))],
    peers: peers(operation, "noble", "bn.js", ...morePeers),
  };
}

function wasmInverseCase(name: string): Case {
  const { modulus, plain, wasm } = preset(name);
  return {
    modulus,
    ours: [ours(`\`inv\`, ${name}`, "inv", plain), ours(`\`inv\`, ${name}, \`--wasm\``, "inv", wasm)],
    peers: peers("inv", "noble", "bn.js"),
  };
}

function curveCase(name: string, operation: Operation, field: string, target: number): Case {
  return {
    modulus: preset(field).modulus,
    ours: [{ name, library: "curves", operation, targets: [atLeast(target, "noble")] }],
    peers: peers(operation, "noble"),
  };
}

export const field: Section = comparison([
  fieldCase("inv", "bn254-fr", 4, "ffjavascript", "mcl-wasm"),
  fieldCase("inv", "secp256k1-fp", 4),
  fieldCase("inv", "p256-fp", 4),
  wasmInverseCase("bls12-381-fp"),
  wasmInverseCase("modp2048"),
  fieldCase("sqrt", "bn254-fp", 3, "ffjavascript", "mcl-wasm"),
  fieldCase("sqrt", "bls12-381-fr", undefined, "ffjavascript", "mcl-wasm"),
]);

export const curves: Section = comparison([
  curveCase("ECDSA verification, secp256k1", "verifySecp256k1", "secp256k1-fp", 1.8),
  curveCase("ECDSA verification, P-256", "verifyP256", "p256-fp", 1.8),
]);
