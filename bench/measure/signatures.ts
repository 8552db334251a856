import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import type { Operation } from "./contender.js";

type Signed = [signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array];

const KEYS = 16;

/** Gives signed messages in a cycle, each under another compressed key. They are made on the first call. */
export function signedMessages(operation: Operation): () => Signed {
  const curve = operation === "verifyP256" ? p256 : secp256k1;
  let all: Signed[] | undefined;
  let turn = 0;
  return (): Signed => {
    all ??= Array.from({ length: KEYS }, (_, i): Signed => {
      const secretKey = new Uint8Array(32).fill(i + 1);
      const message = Uint8Array.of(i);
      return [curve.sign(message, secretKey), message, curve.getPublicKey(secretKey)];
    });
    return all[turn++ % KEYS] as Signed;
  };
}
