import { Node, Project, type SourceFile, SyntaxKind } from "ts-morph";
import { isPrime } from "../common/primality.js";
import { MAX_SMALL, type Plan } from "../layout/plan.js";
import { commandFor } from "../spec/command.js";
import type { Spec } from "../spec/spec.js";
import { LINE_WIDTH, wrapWords } from "../text/format.js";
import { describeApi, render } from "../text/templates.js";
import { formulaTests } from "./formula/tests.js";
import { vectorExports } from "./vectors/data.js";

const LAYOUT_CONSTANTS = ["LIMB_BITS", "LIMBS", "MAX_SMALL"];
const FIXED_CONSTANTS = [...LAYOUT_CONSTANTS, "MODULUS", "MU", "BITS", "BYTES", "REDUCTION"];
const ODD_CONSTANTS = ["M_PRIME", "R_MOD_M", "R2_MOD_M"];
const SIZED_EXPORTS = [...LAYOUT_CONSTANTS, "MAX_BITS", "createMontgomery", "createBarrett"];

/** The constants and functions of a whole fixed module, or those that every context has. */
function operationsOf(spec: Spec, formulaNames: readonly string[]): string[] {
  const sized = spec.kind === "sized";
  const odd = !sized && spec.modulus % 2n === 1n;
  const sqrt = !sized && isPrime(spec.modulus);
  const api = describeApi({ sized, odd: odd || sized, even: !odd, montgomery: false, sqrt, wasm: spec.wasm });
  const functions = [...api.values()].filter(({ signature }) => signature !== "").map(({ name }) => name);
  return [...FIXED_CONSTANTS, ...(odd ? ODD_CONSTANTS : []), ...functions, ...vectorExports(spec, formulaNames)];
}

const flags = (names: readonly string[]): Record<string, true> => Object.fromEntries(names.map((name) => [name, true]));

/** Which helpers a file needs depends on which tests it has, and one that is left unused would fail a strict build. */
function dropUnusedHelpers(file: SourceFile): void {
  for (;;) {
    const names = file.getDescendantsOfKind(SyntaxKind.Identifier).flatMap((identifier) => {
      const parent = identifier.getParent();
      return Node.isPropertyAccessExpression(parent) && parent.getNameNode() === identifier ? [] : identifier.getText();
    });
    const imports = file.getImportDeclarations().flatMap((declaration) => declaration.getNamedImports());
    const unused = [...imports, ...file.getVariableDeclarations(), ...file.getFunctions()].filter(
      (declaration) => names.filter((name) => name === declaration.getName()).length === 1,
    );
    if (unused.length === 0) break;
    for (const declaration of unused) declaration.remove();
  }
  for (const declaration of file.getImportDeclarations()) {
    if (!declaration.getNamespaceImport() && declaration.getNamedImports().length === 0) declaration.remove();
  }
}

/** A vitest file for a user's module. The path goes in as a string literal, whatever it contains. */
export function emitTests(spec: Spec, plan: Plan, importPath: string, formulasPath?: string): string {
  const formulas = formulaTests(spec, formulasPath);
  const sized = spec.kind === "sized";
  const operations = operationsOf(spec, formulas?.exports ?? []);
  const exported = (sized ? SIZED_EXPORTS : operations).filter((name) => spec.only?.includes(name) ?? true);
  const data = {
    ...plan,
    command: `${commandFor(spec).join(" ")} --tests`,
    importPath: JSON.stringify(importPath),
    sized,
    bigint: spec.target === "bigint",
    commonJs: spec.language === "cjs",
    formulas,
    maxSmall: MAX_SMALL,
    reduction: plan.reductions[0],
    montgomery: plan.reductions[0] === "montgomery",
    exportList: wrapWords(
      [...exported, ...(formulas?.exports ?? [])].sort().map((name) => `"${name}",`),
      LINE_WIDTH - 4,
    ),
    exported: flags(exported),
    hasContexts: exported.includes("createMontgomery") || exported.includes("createBarrett"),
    has: flags(sized ? operations : exported),
  };
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = project.createSourceFile("module.test.ts", render("tests/module-test", data));
  dropUnusedHelpers(file);
  const body = file
    .getFullText()
    .replace(/ +$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .replaceAll("\n\n});", "\n});")
    .replace(/^(const .*;\n)(?=test\()/gm, "$1\n");
  return `${render("banner", data)}\n${render("eslint", data)}\n${body.trim()}\n`;
}
