import { ERROR_TYPES, type Thrown } from "../../program.js";
import { raise } from "../flow/throws.js";
import type { Machine } from "../machine.js";
import { onChosen } from "../values/choices.js";
import { concatenate, toText } from "../values/coercion.js";
import { getProperty, ownProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN } from "../values/structure.js";
import { isObject, prototypesOf } from "../values/types.js";
import { describe, INTERNAL, is, type Text, type Value } from "../values/value.js";
import type { BuiltIn, BuiltIns } from "./dispatch.js";
import { intrinsic } from "./intrinsics.js";

export function newError(machine: Machine, [message, options]: readonly Value[], type: Value): Value {
  const error = emptyObject(machine, getProperty(machine, type, "prototype"));
  defineField(machine, error, `${INTERNAL}error`, true, HIDDEN);
  if (message !== undefined) defineField(machine, error, "message", toText(machine, message), HIDDEN);
  if (isObject(machine, options) && ownProperty(machine, options, "cause"))
    defineField(machine, error, "cause", getProperty(machine, options, "cause"), HIDDEN);
  return error;
}

function builtInClassOf(machine: Machine, error: Value): Thrown["type"] {
  const prototypes = isObject(machine, error) ? prototypesOf(machine, error) : [];
  const types = prototypes.map((one) =>
    ERROR_TYPES.find((type) => is(one, "native") && one.name === `${type}.prototype`),
  );
  return (
    types.find(Boolean) ??
    machine.refuse(
      `this throws ${describe(error)}, and a compiled function throws only errors.`,
      "Throw new Error(…), and have the callers that catch it read its message.",
    )
  );
}

function textOf(machine: Machine, error: Value, key: string): string | Text {
  return toText(machine, getProperty(machine, error, key));
}

/** What compiled code throws where the source throws this: the nearest built-in class, with the name and the message. */
export function thrownOf(machine: Machine, error: Value): Thrown {
  const type = builtInClassOf(machine, error);
  const [name = "", message = ""] = ["name", "message"].map((key) => knownPart(textOf(machine, error, key)));
  return { type, name, message };
}

function knownPart(text: string | Text): string {
  return typeof text === "string" ? text : text.known;
}

/** A message that is one of several gets a `throw` for each. */
export function raiseError(machine: Machine, error: Value): never {
  const thrown = thrownOf(machine, error);
  const withMessage = (text: string | Text): never =>
    is(text, "text") && text.among
      ? (onChosen(machine, text.among, withMessage) as never)
      : raise(machine, { ...thrown, message: knownPart(text) });
  return withMessage(textOf(machine, error, "message"));
}

export function errorBuiltIns(): BuiltIns {
  const constructors = ERROR_TYPES.flatMap((name): [string, BuiltIn][] => [
    [name, (machine, args) => newError(machine, args, intrinsic(name))],
    [`new ${name}`, newError],
  ]);
  return {
    ...Object.fromEntries(constructors),
    "Error.captureStackTrace": () => undefined,
    "Error.prototype.toString"(machine, _, self) {
      const [name = "", message = ""] = ["name", "message"].map((key) =>
        toText(machine, getProperty(machine, self, key)),
      );
      return concatenate(machine, name && message ? [name, ": ", message] : [name, message]);
    },
  };
}
