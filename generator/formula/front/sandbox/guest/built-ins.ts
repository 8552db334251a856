import type { Heap } from "../protocol.js";
import type { Recorder } from "./recorder.js";

export interface BuiltIns {
  /** The shortest path to each built-in object, function and symbol. */
  readonly names: Map<unknown, string>;
  /** Puts the built-ins back as they were, and says what had been changed. */
  mend(): Heap["patched"];
}

export function nameBuiltIns(recorder: Recorder): BuiltIns {
  const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
  const { is } = Object;
  const names = new Map<unknown, string>([
    [globalThis, "globalThis"],
    [Object.getPrototypeOf(Uint8Array), "TypedArray"],
  ]);
  const saved: { owner: object; name: string; descriptors: Record<PropertyKey, PropertyDescriptor> }[] = [];
  for (const [owner, name] of names as Map<object, string>) {
    if (typeof owner === "symbol") continue;
    const descriptors = Object.create(null);
    for (const key of ownKeys(owner)) {
      descriptors[key] = getOwnPropertyDescriptor(owner, key);
      const { value } = descriptors[key];
      const isThing = Object(value) === value || typeof value === "symbol";
      const isStub = recorder.opaque.has(value) && value !== Date;
      const part = typeof key === "symbol" ? `[${key.description}]` : `.${key}`;
      if (isThing && !isStub && !names.has(value)) names.set(value, owner === globalThis ? String(key) : name + part);
    }
    if (owner !== globalThis) saved.push({ owner, name, descriptors });
  }
  // Until it has finished, no method of a built-in can be trusted: hence the plain loops.
  const mend = (): Heap["patched"] => {
    const patched: Heap["patched"][number][] = [];
    for (let i = 0; i < saved.length; i++) {
      const { owner, name, descriptors } = saved[i] as (typeof saved)[number];
      for (let pass = 0; pass < 2; pass++) {
        const keys = ownKeys(pass === 0 ? descriptors : owner);
        for (let k = 0; k < keys.length; k++) {
          const key = keys[k] as string | symbol;
          const before = descriptors[key];
          const now = getOwnPropertyDescriptor(owner, key);
          if (before && now && is(before.value, now.value) && before.get === now.get) continue;
          if (before || typeof key === "string")
            patched[patched.length] = { owner: name, key: typeof key === "string" ? key : null };
          if (before) defineProperty(owner, key, before);
          else deleteProperty(owner, key);
        }
      }
    }
    return patched;
  };
  return { names, mend };
}
