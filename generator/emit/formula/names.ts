/** The globals that generated code uses, or that linters guard. */
export const GLOBALS: readonly string[] = [
  ..."Array ArrayBuffer BigInt BigInt64Array BigUint64Array DataView Error Float64Array Infinity Int8Array".split(" "),
  ..."Int32Array Map Math NaN Number Object RangeError Set String Symbol TypeError Uint8Array Uint32Array".split(" "),
  ..."WebAssembly arguments eval exports globalThis module require undefined".split(" "),
];

/** Words that an export may be called, and a variable may not: keywords, and further globals. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static super
  switch this throw true try typeof var void while with yield
  Boolean EvalError Float32Array Function Int16Array JSON ReferenceError Reflect SyntaxError URIError Uint16Array WeakMap`.split(
    /\s+/,
  ),
);

/** Hands out local names: the user's where that hides nothing, and otherwise one like it. */
export class Names {
  private readonly given: Set<string>;
  /** For each stem, the suffix to try next. */
  private readonly counts = new Map<string, number>();

  /** @param own the locals that the function has already */
  constructor(
    private readonly taken: ReadonlySet<string>,
    own: readonly string[] = [],
  ) {
    this.given = new Set(own);
  }

  fresh(wanted: string | undefined, fallback: string): string {
    const cleaned = (wanted ?? "").replace(/[^\p{ID_Continue}]+/gu, "_").replace(/^_+|_+$/g, "");
    const stem = /^\p{ID_Start}/u.test(cleaned) ? cleaned : fallback;
    let name = stem;
    let count = this.counts.get(stem) ?? 2;
    while (this.given.has(name) || this.taken.has(name) || RESERVED_WORDS.has(name)) name = `${stem}_${count++}`;
    this.counts.set(stem, count);
    this.given.add(name);
    return name;
  }
}
