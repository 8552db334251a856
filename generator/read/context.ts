import { ts } from "ts-morph";
import { CONTRACTS } from "../proof/contracts.js";
import type { ModuleText } from "./module-text.js";
import { bare, identifierName, isConst, notUnderstood, parameterNames, returnedBy } from "./syntax.js";

/** The function of a limb-count module that puts kernels and drivers together. */
export const CONTEXT_BUILDER = "createContext";

function statementsOf(text: ModuleText): readonly ts.Statement[] {
  return text.functions.get(CONTEXT_BUILDER)?.body?.statements ?? [];
}

/** The functions that each context has its own copy of. */
export function contextFunctions(text: ModuleText): ts.FunctionDeclaration[] {
  return statementsOf(text).filter(ts.isFunctionDeclaration);
}

/** Those of them that are methods of a context. */
export function contextMethods(text: ModuleText): string[] {
  const last = statementsOf(text).at(-1);
  const returned = last && ts.isReturnStatement(last) ? last.expression : undefined;
  const members = returned && ts.isObjectLiteralExpression(returned) ? returned.properties : [];
  const names = new Set(members.map(({ name }) => name?.getText()));
  return contextFunctions(text).flatMap(({ name }) => (name && names.has(name.text) ? name.text : []));
}

/** The constants that `createContext` declares directly. */
function constantsOf(text: ModuleText): ts.VariableDeclaration[] {
  return statementsOf(text)
    .filter(ts.isVariableStatement)
    .filter(isConst)
    .flatMap(({ declarationList }) => [...declarationList.declarations]);
}

/** `const { some, kernels, ...rest } = source`, with nothing renamed and no defaults. */
function unpackings(text: ModuleText, source: string): { from: ts.Expression; elements: ts.BindingElement[] }[] {
  return constantsOf(text).flatMap(({ name, initializer }) => {
    if (!ts.isObjectBindingPattern(name) || !initializer || identifierName(initializer) !== source) return [];
    const odd = name.elements.find((element) => element.propertyName ?? element.initializer);
    return odd
      ? notUnderstood(odd, "this renames a kernel")
      : { from: bare(initializer), elements: [...name.elements] };
  });
}

/** Fails if an object may have a member with a kernel's name, or `mulSmall` as anything but the function of that name. */
function checkMembers(text: ModuleText, expression: ts.Expression, ring?: ts.Node): void {
  const node = bare(expression);
  const problem = "this may replace a proved method";
  if (ts.isConditionalExpression(node)) {
    for (const branch of [node.whenTrue, node.whenFalse]) checkMembers(text, branch);
    return;
  }
  if (!ts.isObjectLiteralExpression(node)) notUnderstood(node, problem);
  for (const member of node.properties) {
    if (member === ring) continue;
    if (ts.isSpreadAssignment(member)) {
      const name = identifierName(member.expression);
      const spread = ring && constantsOf(text).find((constant) => constant.name.getText() === name)?.initializer;
      checkMembers(text, spread ?? notUnderstood(member, problem));
    } else if (!ts.isIdentifier(member.name) || Object.hasOwn(CONTRACTS, member.name.text)) {
      notUnderstood(member, problem);
    } else if (member.name.text === "mulSmall") {
      const declared = contextFunctions(text).some(({ name }) => name?.text === "mulSmall");
      if (!declared || !ts.isShorthandPropertyAssignment(member)) notUnderstood(member, problem);
    }
  }
}

/**
 * Checks that `createContext` hands out the kernels that it is given: it unpacks them, spreads them into its result,
 * and does nothing else with them. Returns the elements that unpack them.
 */
export function checkContext(text: ModuleText): ts.BindingElement[] {
  const builder = text.functions.get(CONTEXT_BUILDER);
  if (!builder) return [];
  const problem = "this does not return the kernels that it is given";
  const kernels = parameterNames(builder)[2] ?? notUnderstood(builder, problem);
  const [first] = unpackings(text, kernels);
  const rest = first?.elements.find((element) => element.dotDotDotToken)?.name;
  const result = returnedBy(builder);
  if (!first || !rest || !result || !ts.isObjectLiteralExpression(result)) notUnderstood(builder, problem);
  const ring = rest.getText();
  const spread = result.properties.filter(ts.isSpreadAssignment).find((s) => identifierName(s.expression) === ring);
  checkMembers(text, result, spread ?? notUnderstood(result, problem));

  if (!first.elements.some(({ name }) => name.getText() === "mulSmallUnchecked")) notUnderstood(builder, problem);

  // The objects that end up in the result are made, unpacked and spread, and nothing else can get hold of them.
  const further = unpackings(text, ring);
  const spreads = result.properties.filter(ts.isSpreadAssignment).map(({ expression }) => bare(expression));
  const sealed = [kernels, "arguments", ...spreads.map(identifierName)];
  const allowed = new Set<ts.Node>([
    rest,
    ...spreads,
    ...[first, ...further].map(({ from }) => from),
    ...constantsOf(text).map(({ name }) => name),
  ]);
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && sealed.includes(node.text) && !allowed.has(node)) {
      notUnderstood(node.parent, "this may replace a proved method");
    }
    ts.forEachChild(node, visit);
  };
  if (builder.body) visit(builder.body);
  return [first, ...further].flatMap(({ elements }) => elements);
}
