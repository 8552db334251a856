/**
 * What can run a formula. A statement is printed and read once for each language: in emit/formula/ and decompile/formula/
 * for JavaScript, and in the two folders formula-wasm/ for WebAssembly. Back ends differ only in their residue arithmetic.
 */
export const BACK_ENDS = {
  limbs: { language: "JavaScript", arithmetic: "the module's own limbs" },
  bigint: { language: "JavaScript", arithmetic: "native bigint" },
  lanes: { language: "JavaScript", arithmetic: "sweeps of SIMD kernels over the entries of vectors" },
  // A module tries its binaries in this order. `probe` is its function that says whether the engine may run one.
  wide: { language: "WebAssembly", arithmetic: "128-bit products", probe: "hasWideArithmetic" },
  int64: { language: "WebAssembly", arithmetic: "64-bit integers", probe: "hasWebAssembly" },
} as const;

export type BackEnd = keyof typeof BACK_ENDS;

/** Those that run a whole formula in a binary. The name is in the module's header. */
export type BinaryBackEnd = {
  [Name in BackEnd]: (typeof BACK_ENDS)[Name] extends { probe: string } ? Name : never;
}[BackEnd];

export const BINARY_BACK_ENDS: readonly BinaryBackEnd[] = (Object.keys(BACK_ENDS) as BackEnd[]).filter(
  (name): name is BinaryBackEnd => "probe" in BACK_ENDS[name],
);
