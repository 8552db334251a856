/** The engines of `ox/wasm`, called directly, without the conversions of ox's own functions. */
import { mainnet } from "ox/trusted-setups/Setups";
import { Ed25519, Kzg, Secp256k1, X25519 } from "ox/wasm";
import type { LoadKzg } from "../jobs.js";
import type { Exchange, Verify } from "../workloads.js";

const [ed25519, secp256k1, exchange] = [await Ed25519.engine(), await Secp256k1.engine(), await X25519.engine()];

export const x25519: Exchange = exchange.getSharedSecret;
export const verifyEd25519: Verify = ed25519.verify;

export const verifySecp256k1: Verify = (signature, hash, publicKey) =>
  secp256k1.verify(signature, hash, publicKey, { prehash: false });

export const loadKzg: LoadKzg = async () => ({
  commit: (await Kzg.create({ trustedSetup: mainnet })).blobToKzgCommitment,
});
export { loadKzg as commitKzg };
