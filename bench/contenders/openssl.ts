/** Native OpenSSL, whose constant-time power is what a Diffie-Hellman secret costs. */
import { createDiffieHellman } from "node:crypto";
import type { Chains, Operands } from "../measure/contender.js";
import { bytesOf } from "../measure/field.js";

export default function openssl({ m, x, e }: Operands): Chains {
  const group = createDiffieHellman(bytesOf(m, m), 2);
  group.setPrivateKey(bytesOf(e, m));
  const start = bytesOf(x, m);
  return {
    powVartime(steps: number): bigint {
      let a = start;
      for (let i = 0; i < steps; i++) a = group.computeSecret(a);
      return BigInt(`0x${Buffer.from(a).toString("hex")}`);
    },
  };
}
