import { mod, span } from "../../support/integers.js";
import { type Arithmetic, load } from "../../support/modules.js";
import { Subject } from "../../support/subject.js";

const NO_LIMBS = ["Element", "Loose", "Wide"].map((type) => `// ${type}: |limb| ≤ 0, |top limb| ≤ 0`).join("\n");

/** Lets the checks of modules on limbs run on a module on `bigint`, whose values it reads and makes directly. */
export class BigintSubject extends Subject {
  constructor(field: Arithmetic, m: bigint) {
    super(field, m, NO_LIMBS);
  }

  /** A number that is congruent to the stored residue. The product of two is what their `Wide` gives. */
  override integer(value, type = "Element"): bigint {
    const [x, isStored] = value;
    const limit = { Element: this.m, Loose: 2n * this.m, Wide: this.R * this.R }[type];
    this.same(x >= 0n && x < limit && value.length === (type === "Wide" ? 2 : 1), true, `a valid ${type}`, value);
    return type !== "Wide" ? x * this.factor : isStored ? x : x * this.factor * this.factor;
  }

  override spell(integer: bigint) {
    return [mod(integer * this.inverseFactor, this.m)];
  }

  override largestMultiple(): bigint {
    return this.m;
  }

  override extremes(type, count: number) {
    const limit = { Element: this.m, Loose: 2n * this.m - 1n, Wide: this.R * this.R }[type];
    const values = [limit - 1n, 0n, 1n, limit / 2n, limit - 2n, ...span(1, count).map(() => this.random.below(limit))];
    return values.map((x) => (type === "Wide" ? [x, true] : [x]));
  }

  override dirty() {
    return [1n];
  }
}

/** A new instance of a module that takes the engine for Hermes, and so reduces by Barrett's method. */
export function loadAsOnHermes(code: string) {
  Reflect.set(globalThis, "HermesInternal", {});
  try {
    return load(code).module;
  } finally {
    Reflect.deleteProperty(globalThis, "HermesInternal");
  }
}
