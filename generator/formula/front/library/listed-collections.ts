/** `Map` and `Set` for keys that are known only at run time, which keep them in arrays. */
import { type Lessons, Restart } from "../lessons.js";
import type { Machine } from "../machine.js";
import { construct } from "../syntax/construct.js";
import { getProperty } from "../values/properties.js";
import type { Value } from "../values/value.js";
import { callScripted } from "./scripted.js";

/** The places, by the machine's calls and site, whose collections have such keys. */
const listed = new WeakMap<Lessons, Set<string>>();

export function isListed({ lessons }: Machine, place: string): boolean {
  return listed.get(lessons)?.has(place) ?? false;
}

export function listFromNowOn({ lessons }: Machine, place: string): never {
  throw new Restart(() => listed.set(lessons, new Set(listed.get(lessons)).add(place)));
}

export function newListed(machine: Machine, type: string, args: readonly Value[]): Value {
  return construct(machine, getProperty(machine, callScripted(machine, "collections", []), type), args);
}
