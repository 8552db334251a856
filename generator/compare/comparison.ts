import { OptionError } from "../common/errors.js";
import type { Progress } from "../compile/best-plan.js";
import { programOf, withFormulasNamed } from "../compile/request.js";
import type { Formula } from "../formula/program.js";
import { at } from "../ir/at.js";
import { type FormulaSources, shownPath } from "../spec/formula-sources.js";
import type { FixedSpec } from "../spec/spec.js";
import { type GivenInputs, inputsFor } from "./given-inputs.js";
import { buildKinds, type Kind, type KindOfModule, type LoadedKind } from "./kinds.js";
import { type Exports, loadSource } from "./load-source.js";
import type { Callable } from "./outcome.js";
import { timeCalls } from "./timing.js";
import { type Difference, Trials } from "./trials.js";

/** A module has to be this many times faster than the source to be worth having, or than a smaller one. */
const WORTH = 1.15;

export type RequestWithFormulas = FixedSpec & { readonly formulas: FormulaSources };

export interface KindComparison extends KindOfModule {
  /** Of one call. It and `speedup` are null if no input gave a result, or if there was a difference. */
  readonly nanoseconds: number | null;
  /** How many times faster than the source. */
  readonly speedup: number | null;
}

export interface FunctionComparison {
  readonly name: string;
  /** Whether some inputs were compared, and none showed a difference. */
  readonly ok: boolean;
  readonly inputs: Trials["counts"];
  readonly differences: readonly Difference[];
  readonly sourceNanoseconds: number | null;
  readonly kinds: readonly KindComparison[];
  /** The smallest kind that is about as fast as the fastest, or the source if none is worth it. */
  readonly take: Kind | "source" | null;
}

/** It is ready for JSON. */
export interface Comparison {
  readonly formulas: string;
  readonly functions: readonly FunctionComparison[];
}

export interface CompareOptions {
  readonly inputs: GivenInputs | undefined;
  readonly seed: number;
  readonly progress: Progress;
}

function choose(kinds: readonly KindComparison[]): Kind | "source" {
  const best = Math.max(...kinds.map(({ speedup }) => speedup ?? 0));
  const good = kinds.filter(({ speedup }) => (speedup ?? 0) >= Math.max(WORTH, best / WORTH));
  return good.toSorted((x, y) => x.gzippedBytes - y.gzippedBytes)[0]?.kind ?? "source";
}

/** Finds a default export by its function's name too. */
function functionOf(exports: Exports, name: string): Callable {
  return (exports[name] ?? exports.default ?? exports) as Callable;
}

function compareFunction(
  formula: Formula,
  modulus: bigint,
  [original, loaded]: readonly [Exports, readonly LoadedKind[]],
  { inputs, seed, progress }: CompareOptions,
): FunctionComparison {
  const { name } = formula;
  const source = functionOf(original, name);
  const modules = loaded.map(({ kind, exports }) => ({ kind, run: functionOf(exports, name) }));
  progress(`checking ${name}`);
  const trials = new Trials({ formula, modulus, source, modules });
  const given = inputs && inputsFor(inputs, formula);
  if (given) trials.given(given);
  else trials.seeded(seed);
  const { counts, differences, accepted } = trials;
  const typical = accepted.filter(({ isTypical }) => isTypical);
  const timed = (typical.length > 0 ? typical : accepted).map(({ args }) => args);
  const isTimed = differences.length === 0 && timed.length > 0;
  if (isTimed) progress(`timing ${name}`);
  const times = isTimed ? timeCalls([source, ...modules.map(({ run }) => run)], timed) : undefined;
  const kinds = loaded.map(({ exports: _, ...kind }, index) => ({
    ...kind,
    nanoseconds: times ? Math.round(at(times, index + 1)) : null,
    speedup: times ? Number((at(times, 0) / at(times, index + 1)).toPrecision(3)) : null,
  }));
  return {
    name,
    ok: differences.length === 0 && counts.same + counts.sameError > 0,
    inputs: counts,
    differences,
    sourceNanoseconds: times ? Math.round(at(times, 0)) : null,
    kinds,
    take: times ? choose(kinds) : null,
  };
}

/** Runs the source of a request's formulas, with no sandbox, beside each kind of module. */
export async function compareFormulas(request: RequestWithFormulas, options: CompareOptions): Promise<Comparison> {
  const spec = withFormulasNamed(request);
  options.progress(`reading ${shownPath(spec.formulas[0])}`);
  const formulas = programOf(spec)?.formulas ?? [];
  if (formulas.length === 0)
    throw new OptionError(
      "only",
      "--only names no formula, so there is nothing to compare.",
      "Name one, or leave --only out.",
    );
  // A mistake in the file should not wait for the modules.
  for (const formula of formulas) if (options.inputs) inputsFor(options.inputs, formula);
  const names = formulas.map(({ name }) => name);
  const loaded = [await loadSource(spec.formulas), await buildKinds(spec, names, options.progress)] as const;
  const functions = formulas.map((formula) => compareFunction(formula, spec.modulus, loaded, options));
  return { formulas: shownPath(spec.formulas[0]), functions };
}
