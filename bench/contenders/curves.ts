/** The curves in examples/, which run on generated modules. */
import { p256, secp256k1 } from "../../examples/ecdsa.js";
import { x25519 } from "../../examples/x25519.js";
import type { Chains, Contender, Operands } from "../measure/contender.js";
import { bigIntOf, bytesOf } from "../measure/field.js";
import { signedMessages } from "../measure/signatures.js";

export default function curves({ m, x, e }: Operands, { operation }: Contender): Chains {
  const bytes = bytesOf(x, m);
  const secret = bytesOf(e, m);
  const signed = signedMessages(operation);
  return {
    x25519(steps: number): bigint {
      let u = bytes;
      for (let i = 0; i < steps; i++) u = x25519(secret, u);
      return bigIntOf(u);
    },
    verifySecp256k1(steps: number): bigint {
      let accepted = 0;
      for (let i = 0; i < steps; i++) accepted += Number(secp256k1.verify(...signed()));
      return BigInt(accepted);
    },
    verifyP256(steps: number): bigint {
      let accepted = 0;
      for (let i = 0; i < steps; i++) accepted += Number(p256.verify(...signed()));
      return BigInt(accepted);
    },
  };
}
