import { ts } from "ts-morph";
import { CONTEXT_PARAMETER } from "../ir/program.js";
import { type KernelEntry, kernelEntries, type Operation, runsOnEarlyTable } from "../layout/kernel-names.js";
import { CONTRACTS } from "../proof/contracts.js";
import type { Reduction } from "../spec/spec.js";
import { CONTEXT_BUILDER } from "./context.js";
import type { ClaimedLayout } from "./header.js";
import type { ModuleText } from "./module-text.js";
import { bare, identifierName, isPlainCall, notUnderstood, parameterNames, returnedBy, spell } from "./syntax.js";

/** The export that makes one kind of context. */
export function factoryOf(reduction: Reduction): string {
  return `create${reduction.charAt(0).toUpperCase()}${reduction.slice(1)}`;
}

/** The function that ties the kernels of one kind of context to a table of constants. */
export function binderOf(reduction: Reduction): string {
  return `${reduction}Kernels`;
}

/** The routine that `(out, a, b) => routine(out, a, b, constants)` forwards to. `late` asks for `wholeTable(constants)`. */
function forwardedTo(text: ModuleText, method: ts.Expression, operation: Operation, late: boolean): string {
  const problem = "this does not just forward to a kernel";
  if (!ts.isArrowFunction(method) || ts.isBlock(method.body)) notUnderstood(method, problem);
  const call = bare(method.body);
  if (!isPlainCall(call)) notUnderstood(method, problem);
  const routine = identifierName(call.expression) ?? "";
  const declaration = text.functions.get(routine) ?? notUnderstood(method, "this forwards to no function declaration");
  const own = parameterNames(method);
  const inScope = [...own, CONTEXT_PARAMETER];
  const passed = [...own, late ? `wholeTable(${CONTEXT_PARAMETER})` : CONTEXT_PARAMETER];
  const forwards =
    own.length === CONTRACTS[operation].parameters.length &&
    new Set([routine, ...inScope]).size === inScope.length + 1 &&
    call.arguments.map((argument) => spell(argument, [])).join() ===
      passed.slice(0, declaration.parameters.length).join();
  return forwards ? routine : notUnderstood(method, problem);
}

function checkFactory(text: ModuleText, factory: ts.Declaration, reduction: Reduction, lazy: boolean): void {
  const table = `${lazy ? "startTable" : "contextTable"}($0, LIMBS, LIMB_BITS)`;
  const expected = `${CONTEXT_BUILDER}($0, "${reduction}", ${binderOf(reduction)}(${table}))`;
  const problem = `this does not return a context of ${binderOf(reduction)}`;
  if (!ts.isFunctionDeclaration(factory) || !text.functions.has(CONTEXT_BUILDER)) notUnderstood(factory, problem);
  const result = returnedBy(factory) ?? notUnderstood(factory, problem);
  if (spell(result, parameterNames(factory)) !== expected) notUnderstood(result, problem);
}

/** The kernels behind the methods of one kind of context, or none if the module does not make that kind. */
export function contextKernels(text: ModuleText, layout: ClaimedLayout, reduction: Reduction): KernelEntry[] {
  const factory = text.declarationOf(factoryOf(reduction));
  if (!factory) return [];
  const lazy = layout.format !== 1;
  checkFactory(text, factory, reduction, lazy);
  const binder = text.functions.get(binderOf(reduction)) ?? notUnderstood(factory, `${binderOf(reduction)} is missing`);
  const methods = returnedBy(binder);
  const plain = binder.body?.statements.length === 1 && parameterNames(binder).join() === CONTEXT_PARAMETER;
  if (!methods || !ts.isObjectLiteralExpression(methods) || !plain) notUnderstood(binder);
  const entries = methods.properties.map((property): KernelEntry => {
    const name = ts.isPropertyAssignment(property) && ts.isIdentifier(property.name) ? property.name.text : "";
    if (!Object.hasOwn(CONTRACTS, name) || !ts.isPropertyAssignment(property)) {
      notUnderstood(property, "this is no kernel");
    }
    const operation = name as Operation;
    const late = lazy && !runsOnEarlyTable({ operation, reduction });
    return { operation, reduction, routine: forwardedTo(text, bare(property.initializer), operation, late) };
  });
  const missing = kernelEntries(layout).find(({ operation }) => entries.every((e) => e.operation !== operation));
  return missing ? notUnderstood(binder, `this has no ${missing.operation}`) : entries;
}
