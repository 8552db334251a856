/** Gets the heap from which the exported functions are read: by interpreting the top level, or else by running it. */
import { ts } from "ts-morph";
import { InputError } from "../../common/errors.js";
import type { FormulaSources } from "../../spec/formula-sources.js";
import { doubtfulImports } from "./doubtful-imports.js";
import { Machine } from "./machine.js";
import { Modules } from "./modules.js";
import { placeOf, quote, refuse } from "./refusal.js";
import { restorer } from "./restore.js";
import { declaredBy } from "./sandbox/free-names.js";
import type { Job } from "./sandbox/protocol.js";
import { Sandbox } from "./sandbox/run.js";
import type { Snapshot } from "./sandbox/snapshot.js";
import type { Exported } from "./signature/export.js";
import { parse } from "./syntax/parse.js";
import { nameConstant } from "./values/residues.js";
import { is, type Value } from "./values/value.js";

export interface TopLevel {
  /** It has `isExtended` from the start if the top level was run. */
  readonly machine: Machine;
  readonly functions: readonly (Exported & { readonly value: Value })[];
  /** The paths of the files that were loaded. */
  readonly ran: readonly string[];
  readonly warnings: readonly string[];
}

function machineFor(sources: FormulaSources, modulus: bigint): Machine {
  return Object.assign(new Machine(modulus, parse(sources[0])), { isFormat2: false });
}

function interpreted(sources: FormulaSources, modulus: bigint, warnings: readonly string[]): TopLevel | undefined {
  const machine = machineFor(sources, modulus);
  const modules = new Modules(sources, machine);
  try {
    const functions = [...modules.load(sources[0])].flatMap(([key, { cell, site }]) => {
      const { value } = cell;
      if (is(value, "closure")) return { key, site, value, syntax: value.syntax };
      return is(value, "native") ? { key, site, value, syntax: undefined } : [];
    });
    machine.sealed = machine.clock;
    return { machine, functions, ran: [...modules.loaded.keys()], warnings };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Where a file says that it exports a name, as nearly as its syntax shows. */
function exportSite({ statements }: ts.SourceFile, key: string): ts.Node | undefined {
  return statements.flatMap((statement): readonly ts.Node[] => {
    if (ts.isExportAssignment(statement)) return key === "default" ? [statement] : [];
    if (ts.isExportDeclaration(statement)) {
      const clause = statement.exportClause;
      return clause && ts.isNamedExports(clause) ? clause.elements.filter(({ name }) => name.text === key) : [];
    }
    if (!ts.isVariableStatement(statement)) return declaredBy(statement).includes(key) ? [statement] : [];
    return statement.declarationList.declarations.filter(({ name }) => name.getText() === key);
  })[0];
}

/** The interpreter has built-ins of its own, so code that may use a changed one would get another meaning. */
function checkPatches({ functions, patched }: Snapshot): void {
  for (const { owner, key } of patched) {
    const isUse = (node: ts.Node): ts.Node | undefined =>
      key === null || ((ts.isIdentifier(node) || ts.isStringLiteral(node)) && node.text === key)
        ? node
        : node.forEachChild(isUse);
    const [use] = functions.flatMap(({ syntax }) => (syntax.getText().includes(key ?? "") && isUse(syntax)) || []);
    if (!use) continue;
    const name = key === null ? `a symbol's property of \`${owner}\`` : `\`${owner}.${key}\``;
    refuse(
      use,
      `the top level changes ${name}, which this may use.`,
      "Leave built-in objects alone, and call a function.",
    );
  }
}

function restored(sources: FormulaSources, modulus: bigint, snapshot: Snapshot, warnings: readonly string[]): TopLevel {
  checkPatches(snapshot);
  const machine = Object.assign(machineFor(sources, modulus), { isExtended: true });
  const entry = parse(sources[0]);
  const valueFor = restorer(machine);
  const functions = [...snapshot.exports].map(([key, datum]) => {
    const node = typeof datum === "object" && datum?.kind === "function" ? datum.syntax : undefined;
    const syntax = node && ts.isFunctionLike(node) ? node : undefined;
    return {
      key,
      syntax,
      site: exportSite(entry, key) ?? (syntax?.getSourceFile() === entry ? syntax : entry),
      value: valueFor(datum),
    };
  });
  for (const [name, { value }] of snapshot.functions.flatMap(({ variables }) => [...variables]))
    if (typeof value === "bigint") nameConstant(machine, value, name);
  machine.sealed = ++machine.clock;
  return { machine, functions, ran: snapshot.ran, warnings: [...warnings, ...snapshot.warnings] };
}

/** The snapshot as Node would have it, whether other tools would have another, and what to say of that. */
function settleDoubts(
  sandbox: Sandbox,
  doubts: readonly ts.Node[],
): { snapshot: Snapshot; matters: boolean; warnings: string[] } {
  const [asNode, dropped] = [false, true].map((drops) => {
    try {
      return sandbox.run(drops);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }) as [Snapshot | InputError, Snapshot | InputError];
  const say = (outcome: string): string[] =>
    doubts.map(
      (node) =>
        `${placeOf(node)}: Node runs the file of ${quote(node)}, and tools that drop unused imports do not. ${outcome} Write \`import type\`, and a bare \`import "…"\` if the file should run.`,
    );
  if (asNode instanceof InputError) {
    if (dropped instanceof InputError) throw asNode;
    return { snapshot: dropped, matters: false, warnings: say("It cannot run here, so it is left out.") };
  }
  const matters = dropped instanceof InputError || dropped.digest !== asNode.digest;
  return {
    snapshot: asNode,
    matters,
    warnings: matters ? say("That changes the formulas, which are compiled as Node has them.") : [],
  };
}

/**
 * @param wanted the exports whose values are needed, if not all
 * @param stream what stands in for randomness, if anything
 * @param mustRun whether to run a top level that could be interpreted
 */
export function loadTopLevel(
  sources: FormulaSources,
  modulus: bigint,
  wanted: readonly string[] | undefined,
  stream: Job["stream"],
  mustRun = false,
): TopLevel {
  const doubts = doubtfulImports(sources);
  const settled = doubts.length > 0 ? settleDoubts(new Sandbox(sources, wanted, stream), doubts) : undefined;
  const warnings = settled?.warnings ?? [];
  return (
    (mustRun || settled?.matters ? undefined : interpreted(sources, modulus, warnings)) ??
    restored(sources, modulus, settled?.snapshot ?? new Sandbox(sources, wanted, stream).run(), warnings)
  );
}
