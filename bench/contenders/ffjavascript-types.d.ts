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
  }

  interface Curve {
    readonly F1: WasmField;
    readonly Fr: WasmField;
  }

  export function buildBn128(singleThread: boolean): Promise<Curve>;
  export function buildBls12381(singleThread: boolean): Promise<Curve>;
}
