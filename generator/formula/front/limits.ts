/** What keeps every input from taking long, filling the memory or overflowing the stack. */
export const LIMITS = {
  /** Expressions, statements, calls, types, imports and data inside one another. */
  nesting: 200,
  /** Calls of a function inside itself. The engine's stack may allow fewer. */
  recursion: 1_024,
  /** For all the functions and constants of a file: about one for each expression evaluated or entry copied. */
  steps: 10_000_000,
  /** In one exported function, with its calls inlined and its short loops unrolled. */
  operations: 50_000,
  arrayLength: 65_536,
  /** The entries that a store may select on, before their array is better kept in memory. */
  selectedEntries: 32,
  stringLength: 65_536,
  constantBits: 262_144,
  exponentBits: 32_768,
  /** The residues and numbers in the arguments of an exported function, or in its result. */
  leaves: 4_096,
  /** Of one exported function, which is read again each time that a guess turns out wrong. */
  readings: 500,
} as const;

/** A loop whose count is known is unrolled if it stays within all of these. */
export const UNROLLING = {
  iterations: 32,
  /** For a loop that has a rolled loop inside it. */
  iterationsRoundLoops: 4,
  residueOperations: 700,
  operations: 2_000,
  /** For a loop that only computes constants, and so leaves no code. */
  foldedIterations: 4_096,
  /** For a loop that would otherwise need an array in memory. */
  iterationsForArrays: 256,
  operationsForArrays: 3_000,
} as const;

/** A function is compiled once, and called, if it reaches all of these. */
export const OUTLINING = {
  products: 10,
  /** By not inlining it everywhere. */
  productsSaved: 24,
  /** In the exported function, with every call inlined. */
  productsInAll: 128,
} as const;
