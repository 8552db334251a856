declare module "circomlibjs" {
  export function buildPoseidon(): Promise<{
    (inputs: bigint[]): Uint8Array;
    readonly F: { toObject(a: Uint8Array): bigint };
  }>;
}
