import { InputError } from "../../common/errors.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import type { Formula } from "../program.js";
import { cachesFilled } from "./caches.js";
import { memosLeftOut } from "./memos.js";
import { refusalsOf } from "./recovery.js";
import { refuse } from "./refusal.js";
import { reportOf } from "./report.js";
import type { Signature } from "./signature/declared.js";
import { readExport, Signatures } from "./signature/export.js";
import type { TopLevel } from "./top-level.js";
import { is } from "./values/value.js";

/** A formula's name, and the exports that have it: two where one is the default. */
export type Named = readonly [name: string, exports: TopLevel["functions"]];

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

/** The result of `action`, or its error with the machine as it was. */
function tried<T>({ machine }: TopLevel, action: () => T): T | InputError {
  const rollBack = machine.checkpoint();
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    rollBack();
    return error;
  }
}

function compileOn(top: TopLevel, isExtended: boolean, key: string, name: string, signature: Signature): Formula {
  const { machine, functions } = top;
  machine.isExtended = isExtended;
  machine.refuel();
  return readExport(machine, name, functions.find((one) => one.key === key)?.value, signature);
}

/** Reads each function by the rules of module format 2 where they serve, and otherwise by the extended ones. */
export class ExportReader {
  /** The heap for the extended rules, once they are needed. */
  whole: TopLevel | undefined;
  private readonly top: TopLevel;
  private readonly isInterpreted: boolean;
  private readonly run: () => TopLevel;
  private readonly signatures: Signatures;

  /** @param run gives the top level as the sandbox has it */
  constructor(sources: FormulaSources, top: TopLevel, run: () => TopLevel) {
    this.top = top;
    this.run = run;
    this.isInterpreted = !top.machine.isExtended;
    this.signatures = new Signatures(sources);
    // Interpreted, a JSON file has no `null` and no named exports.
    if (!this.isInterpreted || !sources.some(({ path }) => path.endsWith(".json"))) this.whole = top;
  }

  private signature([name, exports]: Named): Signature {
    const [first, second = first] = exports as [Named[1][number], Named[1][number]?];
    if (second.value !== first.value)
      refuse(second.site, `two exported functions are named \`${name}\`.`, "Rename one.");
    if (this.isInterpreted && is(first.value, "native"))
      refuse(first.site, `\`${name}\` is no function of the formula's own.`, "Export a function that calls it.");
    if (!IDENTIFIER.test(name))
      refuse(first.site, "an exported function needs a name.", "Write export function name(…).");
    return this.signatures.of(first);
  }

  private one(named: Named, triesFormat2: boolean): Formula | InputError[] {
    const { top } = this;
    const [name, exports] = named;
    const key = exports[0]?.key ?? name;
    const marked = (formula: Formula): Formula =>
      exports.some((one) => one.key === "default") ? { ...formula, isDefault: true } : formula;
    const signature = tried(top, () => this.signature(named));
    if (signature instanceof InputError) return [signature];
    const first = triesFormat2 && tried(top, () => compileOn(top, false, key, name, signature));
    if (first && !(first instanceof InputError)) return marked(first);
    this.whole ??= this.run();
    const { whole } = this;
    const extended = (): Formula => compileOn(whole, true, key, name, signature);
    const second = tried(whole, extended);
    return second instanceof InputError ? refusalsOf(whole.machine, second, extended) : marked(second);
  }

  /** The formulas, or one error for all their refusals. */
  all(functions: readonly Named[], triesFormat2 = this.isInterpreted): Formula[] {
    const filled = (): number => (this.whole ? cachesFilled(this.whole.machine) + memosLeftOut(this.whole.machine) : 0);
    const before = filled();
    const outcomes = functions.map((named) => this.one(named, triesFormat2));
    // One function may have read a cache before another filled it.
    if (functions.length > 1 && filled() > before) return this.all(functions, false);
    const refusals = outcomes.filter((outcome) => Array.isArray(outcome)).flat();
    if (refusals.length > 0) throw reportOf(refusals);
    return outcomes as Formula[];
  }
}
