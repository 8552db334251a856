const BUILT_IN = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError, Error];

export type Outcome =
  { readonly value: unknown } | { readonly type: string; readonly name: string; readonly message: string };

/** What a call gives, or as much of its error as a compiled function keeps. */
export function outcomeOf(run: () => unknown): Outcome {
  try {
    return { value: run() };
  } catch (error) {
    const type = BUILT_IN.find((one) => error instanceof one);
    if (!type) throw error;
    return { type: type.name, name: (error as Error).name, message: (error as Error).message };
  }
}
