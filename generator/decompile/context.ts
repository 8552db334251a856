import { ts } from "ts-morph";
import { CONTRACTS } from "../proof/contracts.js";
import { CONVERSIONS } from "../proof/conversions.js";
import type { ModuleText } from "./module-text.js";
import { resolve, usesIn } from "./scopes.js";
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

/** The literal that `createContext` returns. */
function resultOf(text: ModuleText): ts.ObjectLiteralExpression | undefined {
  const builder = text.functions.get(CONTEXT_BUILDER);
  const result = builder && returnedBy(builder);
  return result && ts.isObjectLiteralExpression(result) ? result : undefined;
}

/** The names that the returned literal has as shorthand members. */
function shorthandMembers(text: ModuleText): string[] {
  const members = resultOf(text)?.properties ?? [];
  return members.flatMap((member) => (ts.isShorthandPropertyAssignment(member) ? member.name.text : []));
}

/** The functions of `createContext` that are methods of a context. */
export function contextMethods(text: ModuleText): string[] {
  const names = shorthandMembers(text);
  return contextFunctions(text).flatMap(({ name }) => (name && names.includes(name.text) ? name.text : []));
}

/** The kernels that are methods of a context: those that it names, and those that it leaves in the rest that it spreads. */
export function handedOutKernels(text: ModuleText): string[] {
  const builder = text.functions.get(CONTEXT_BUILDER);
  const [first] = builder ? unpackings(text, parameterNames(builder)[2] ?? "") : [];
  const taken = first?.elements.map(({ name }) => name.getText()) ?? [];
  const spreads = first?.elements.some(({ dotDotDotToken }) => dotDotDotToken) ?? false;
  const named = shorthandMembers(text);
  return Object.keys(CONTRACTS).filter((name) => named.includes(name) || (spreads && !taken.includes(name)));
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

/** Whether a member with this name has to be the kernel, or the function of `createContext`, that has it too. */
function isProved(name: string): boolean {
  return name === "mulSmall" || Object.hasOwn(CONTRACTS, name) || Object.hasOwn(CONVERSIONS, name);
}

/** Fails if an object may have a member with the name of a proved method that is something else. */
function checkMembers(text: ModuleText, expression: ts.Expression, proved: readonly ts.Node[], ring?: ts.Node): void {
  const node = bare(expression);
  const problem = "this may replace a proved method";
  if (ts.isConditionalExpression(node)) {
    for (const branch of [node.whenTrue, node.whenFalse]) checkMembers(text, branch, []);
    return;
  }
  if (!ts.isObjectLiteralExpression(node)) notUnderstood(node, problem);
  for (const member of node.properties) {
    if (member === ring) continue;
    if (ts.isSpreadAssignment(member)) {
      const name = identifierName(member.expression);
      const spread = ring && constantsOf(text).find((constant) => constant.name.getText() === name)?.initializer;
      checkMembers(text, spread ?? notUnderstood(member, problem), []);
    } else if (!ts.isIdentifier(member.name)) {
      notUnderstood(member, problem);
    } else if (isProved(member.name.text)) {
      const declaration = ts.isShorthandPropertyAssignment(member) && resolve(member.name.text, member);
      if (!declaration || !proved.includes(declaration)) notUnderstood(member, problem);
    }
  }
}

/**
 * Checks that `createContext` hands out the kernels that it is given: it unpacks them, names or spreads them in its result,
 * and does nothing else with them. Returns the elements that unpack them.
 */
export function checkContext(text: ModuleText): ts.BindingElement[] {
  const builder = text.functions.get(CONTEXT_BUILDER);
  if (!builder) return [];
  const problem = "this does not return the kernels that it is given";
  const kernels = parameterNames(builder)[2] ?? notUnderstood(builder, problem);
  const [first] = unpackings(text, kernels);
  const rest = first?.elements.find((element) => element.dotDotDotToken)?.name;
  const result = resultOf(text) ?? notUnderstood(builder, problem);
  if (!first?.elements.some(({ name }) => name.getText() === "mulSmallUnchecked")) notUnderstood(builder, problem);
  const ring = rest?.getText();
  const further = ring === undefined ? [] : unpackings(text, ring);
  const elements = [first, ...further].flatMap((unpacking) => unpacking.elements);
  const drivers = contextFunctions(text).filter(({ name }) => !Object.hasOwn(CONTRACTS, name?.text ?? ""));
  const unpacked = elements.filter(
    ({ name, dotDotDotToken }) => !dotDotDotToken && Object.hasOwn(CONTRACTS, name.getText()),
  );
  const spread = result.properties.filter(ts.isSpreadAssignment).find((s) => identifierName(s.expression) === ring);
  if (rest && !spread) notUnderstood(result, problem);
  checkMembers(text, result, [...drivers, ...unpacked], rest ? spread : result);

  // The objects that end up in the result are made, unpacked and spread, and nothing else can get hold of them.
  const spreads = result.properties.filter(ts.isSpreadAssignment).map(({ expression }) => bare(expression));
  const sealed = [kernels, "arguments", ...spreads.map(identifierName)];
  const allowed = new Set<ts.Node>([...spreads, ...[first, ...further].map(({ from }) => from)]);
  for (const use of usesIn(builder)) {
    const reaches = sealed.includes(use.text) && resolve(use.text, use) === resolve(use.text, result);
    if (reaches && !allowed.has(use)) notUnderstood(use.parent, "this may replace a proved method");
  }
  return elements;
}
