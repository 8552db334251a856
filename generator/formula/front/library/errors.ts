import { ERROR_TYPES, type Thrown } from "../../program.js";
import type { Machine } from "../machine.js";
import { concatenate, toText } from "../values/coercion.js";
import { getProperty, ownProperty } from "../values/properties.js";
import { defineField, emptyObject, HIDDEN } from "../values/structure.js";
import { isObject, prototypesOf } from "../values/types.js";
import { describe, INTERNAL, is, type Value } from "../values/value.js";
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

/** What compiled code throws where the source throws this: the nearest built-in class, with the name and the message. */
export function thrownOf(machine: Machine, error: Value): Thrown {
  const names = (isObject(machine, error) ? prototypesOf(machine, error) : []).map(
    (one) => is(one, "native") && one.name,
  );
  const type = names.map((name) => ERROR_TYPES.find((one) => name === `${one}.prototype`)).find(Boolean);
  if (!type) {
    return machine.refuse(
      `this throws ${describe(error)}, and a compiled function throws only errors.`,
      "Throw new Error(…), and have the callers that catch it read its message.",
    );
  }
  const [name = "", message = ""] = ["name", "message"].map((key) => {
    const text = toText(machine, getProperty(machine, error, key));
    return typeof text === "string" ? text : text.known;
  });
  return { type, name, message };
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
