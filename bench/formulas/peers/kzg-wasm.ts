import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { loadKZG } from "kzg-wasm";
import type { LoadKzg } from "../jobs.js";

const hex = (bytes: Uint8Array): string => `0x${bytesToHex(bytes)}`;

/** It takes only hex strings. Those of a verification are made beforehand. */
export const loadKzg: LoadKzg = async () => {
  const kzg = await loadKZG();
  return {
    commit: (blob) => hexToBytes(kzg.blobToKZGCommitment(hex(blob)).slice(2)),
    verifier(...bytes) {
      const [blob, commitment] = bytes.map(hex) as [string, string];
      const proof = kzg.computeBlobKZGProof(blob, commitment);
      return () => kzg.verifyBlobKZGProof(blob, commitment, proof);
    },
  };
};
export { loadKzg as commitKzg, loadKzg as verifyKzg };
