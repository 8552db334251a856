declare module "ffjavascript" {
  interface WasmField {
    readonly p: bigint;
    e(x: bigint): Uint8Array;
    toObject(a: Uint8Array): bigint;
    add(a: Uint8Array, b: Uint8Array): Uint8Array;
    sub(a: Uint8Array, b: Uint8Array): Uint8Array;
    mul(a: Uint8Array, b: Uint8Array): Uint8Array;
    square(a: Uint8Array): Uint8Array;
    exp(a: Uint8Array, e: bigint): Uint8Array;
    inv(a: Uint8Array): Uint8Array;
    sqrt(a: Uint8Array): Uint8Array;
    /** The bytes of an element. */
    readonly n8: number;
    batchToMontgomery(elements: Uint8Array): Promise<Uint8Array>;
  }

  export interface Curve {
    readonly F1: WasmField;
    readonly Fr: WasmField;
    readonly G1: {
      multiExpAffine(points: Uint8Array, scalars: Uint8Array): Promise<Uint8Array>;
      toAffine(point: Uint8Array): Uint8Array;
      toObject(point: Uint8Array): [x: bigint, y: bigint, z: bigint];
    };
  }

  export function buildBn128(singleThread: boolean): Promise<Curve>;
  export function buildBls12381(singleThread: boolean): Promise<Curve>;
}
