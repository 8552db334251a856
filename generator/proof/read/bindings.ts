import { ts } from "ts-morph";
import type { Reduction } from "../../input/spec.js";
import { CONTEXT_PARAMETER } from "../../ir/program.js";
import type { KernelEntry, Operation } from "../../kernels/index.js";
import { CONTRACTS } from "../contracts.js";
import type { ModuleText } from "./module-text.js";
import { bare, identifierName, notUnderstood, parameterNames } from "./syntax.js";

/** The routine that `(out, a, b) => routine(out, a, b, constants)` forwards to. */
function forwardedTo(text: ModuleText, method: ts.Expression, operation: Operation): string {
  const problem = "this does not just forward to a kernel";
  if (!ts.isArrowFunction(method) || ts.isBlock(method.body)) notUnderstood(method, problem);
  const call = bare(method.body);
  if (!ts.isCallExpression(call)) notUnderstood(method, problem);
  const routine = identifierName(call.expression) ?? "";
  const own = parameterNames(method);
  const expected = [...own, CONTEXT_PARAMETER].slice(0, text.functions.get(routine)?.parameters.length ?? 0);
  const forwards =
    own.length === CONTRACTS[operation].parameters.length &&
    ![routine, CONTEXT_PARAMETER].some((name) => own.includes(name)) &&
    call.arguments.map(identifierName).join() === expected.join();
  return forwards ? routine : notUnderstood(method, problem);
}

/** The kernels behind the methods of one kind of context, or none if the module does not make that kind. */
export function contextKernels(text: ModuleText, reduction: Reduction): KernelEntry[] {
  const factoryName = `create${reduction.charAt(0).toUpperCase()}${reduction.slice(1)}`;
  const factory = text.functions.get(factoryName) ?? text.variables.get(factoryName)?.declaration;
  if (!factory) return [];
  const binder = text.functions.get(`${reduction}Kernels`);
  const call = new RegExp(`createContext\\(\\s*m,\\s*["']${reduction}["'],\\s*${reduction}Kernels\\(`);
  if (!binder || !call.test(factory.getText())) notUnderstood(factory, `this does not use ${reduction}Kernels`);
  const [only, ...others] = binder.body?.statements ?? [];
  const methods = only && ts.isReturnStatement(only) && only.expression ? bare(only.expression) : undefined;
  const plain = others.length === 0 && parameterNames(binder).join() === CONTEXT_PARAMETER;
  if (!methods || !ts.isObjectLiteralExpression(methods) || !plain) notUnderstood(binder);
  return methods.properties.map((property) => {
    const name = ts.isPropertyAssignment(property) && ts.isIdentifier(property.name) ? property.name.text : "";
    if (!Object.hasOwn(CONTRACTS, name) || !ts.isPropertyAssignment(property))
      notUnderstood(property, "this is no kernel");
    const operation = name as Operation;
    return { operation, reduction, routine: forwardedTo(text, bare(property.initializer), operation) };
  });
}
