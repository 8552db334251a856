import { ts } from "ts-morph";
import { kernelEntries } from "../layout/kernel-names.js";
import { Violation } from "../proof/violation.js";
import { binderOf, factoryOf } from "./bindings.js";
import { CONTEXT_BUILDER, checkContext } from "./context.js";
import type { ClaimedLayout } from "./header.js";
import { type ModuleText, RESERVED } from "./module-text.js";
import { mulSmallIn } from "./mul-small.js";
import { roleOf } from "./scopes.js";
import { lineOf } from "./syntax.js";

/** Names that the checked parts of the drivers rely on, besides the kernels'. */
const PINNED: readonly string[] = [
  ...RESERVED,
  "MAX_SMALL",
  "LIMBS",
  "LIMB_BITS",
  "contextTable",
  "startTable",
  "wholeTable",
  "mulSmallUnchecked",
];

/** The embedded WebAssembly: that of the long operations, and that of vectors. */
const BINARIES: readonly string[] = ["WASM_BINARY", "LANE_BINARY"];

function isCalled(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

/** The name of the method in `node.method(…)`. */
function methodCalledOn(node: ts.Identifier): string | undefined {
  return ts.isPropertyAccessExpression(node.parent) && isCalled(node.parent) ? node.parent.name.text : undefined;
}

/** Whether this is an entry of a list that `wipe` clears. */
function isWiped(node: ts.Identifier): boolean {
  return (
    ts.isArrayLiteralExpression(node.parent) && ts.findAncestor(node, ts.isFunctionLike)?.name?.getText() === "wipe"
  );
}

/**
 * Checks that the code outside the kernels only calls them: it cannot replace, hide or alias a kernel, reach its
 * arrays, or change the built-ins that it calls. `wipe` may clear the scratch.
 */
export function checkIsolation(text: ModuleText, layout: ClaimedLayout): void {
  const callOnly = new Set([...text.routines.keys(), ...kernelEntries(layout).map(({ routine }) => routine)]);
  if (layout.modulus === undefined) {
    for (const name of [CONTEXT_BUILDER, ...layout.reductions.flatMap((r) => [factoryOf(r), binderOf(r)])]) {
      callOnly.add(name);
    }
  }
  const declarations = new Set<ts.Node>([...checkContext(text), ...mulSmallIn(text)]);
  const isContextMember = (node: ts.Node): boolean =>
    ts.isShorthandPropertyAssignment(node.parent) && ts.isReturnStatement(node.parent.parent.parent);

  const hasBinary = [...text.variables.keys()].some((name) => /^(?:WASM_BINARY|LANE_BINARY|FORMULAS_ON_)/.test(name));
  const faultOf = (node: ts.Identifier): string | false => {
    const name = node.text;
    const role = roleOf(node);
    if (name === "WebAssembly") return !hasBinary && "is used, but WASM_BINARY is missing";
    if (role === "label") return name === "Math" && "may be changed here";
    if (role === "declaration") {
      const expected = text.declarationOf(name) === node.parent || declarations.has(node.parent);
      if (expected) return text.arrays.has(name) && text.exported.has(name) && "is exported, so anyone can change it";
      return (callOnly.has(name) || PINNED.includes(name)) && "is hidden by another declaration";
    }
    if (name === "eval") return "can reach the kernels";
    if (name === "Math") return !methodCalledOn(node) && "may be changed here";
    if (BINARIES.includes(name)) return methodCalledOn(node) !== "join" && "may be changed here";
    if (name === "mulSmall") return !isCalled(node) && !isContextMember(node) && "is replaced, or given another name";
    if (callOnly.has(name) && !text.declarationOf(name)) return "is used, but the module does not declare it";
    if (callOnly.has(name)) return !isCalled(node) && "is replaced, or given another name";
    const array = text.arrays.get(name);
    return array !== undefined && (array.values !== undefined || !isWiped(node)) && "is used outside the kernels";
  };

  const visit = (node: ts.Node): void => {
    if (ts.isInterfaceDeclaration(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))) return;
    if (ts.isFunctionDeclaration(node) && node.parent === text.file && text.routines.has(node.name?.text ?? "")) return;
    const fault = ts.isIdentifier(node) && faultOf(node);
    if (fault) throw new Violation("shape", `${node.getText()} ${fault}`, lineOf(node));
    ts.forEachChild(node, visit);
  };
  visit(text.file);
}
