/** The curves in examples/, which run on generated modules. */
import { p256, secp256k1 } from "../../examples/ecdsa.js";
import type { Chains, Contender, Operands } from "../measure/contender.js";
import { signedMessages } from "../measure/signatures.js";

export default function curves(_: Operands, { operation }: Contender): Chains {
  const signed = signedMessages(operation);
  return {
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
