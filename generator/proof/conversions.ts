import { Violation } from "./violation.js";

/**
 * What a conversion knows of a `bigint` or an array on its way. The number is ≡ x·R^power (mod m), where x is the
 * conversion's argument if `ofInput`, and otherwise 1.
 */
export interface Known {
  readonly form:
    | "an integer"
    /** Within the bounds of an `Element`. */
    | "an element"
    /** Balanced digits of a number that is not negative, and may be too large. */
    | "unpacked"
    /** Non-negative digits of the number times a context's scale. */
    | "digits"
    | "bytes of any length"
    /** `BYTES` of them. */
    | "bytes"
    /** As many as the largest modulus of a limb-count module has: the number itself, or the number times the scale. */
    | "padded bytes"
    | "scaled bytes";
  readonly ofInput: boolean;
  readonly power: number;
  /** The number is in [0, m). */
  readonly reduced?: boolean;
  readonly bigEndian?: boolean;
}

/** The kind of module, or of context, that a conversion belongs to. */
export interface Setting {
  readonly sized: boolean;
  /** The power of R in the stored form. */
  readonly stored: 0 | 1;
}

const argument = (form: Known["form"], bigEndian = false): Known => ({ form, ofInput: true, power: 0, bigEndian });
const element = (power: number): Known => ({ ...argument("an element"), power });
const value = (form: Known["form"], power: number, bigEndian = false): Known => ({
  ...argument(form, bigEndian),
  power,
  reduced: true,
});

/** What each conversion is given, and what it has to give. Bytes can become an element only by passing `isReduced`. */
export const CONVERSIONS: Readonly<Record<string, (stored: number) => readonly [Known, Known]>> = {
  fromRaw: () => [argument("an integer"), element(0)],
  toRaw: () => [element(0), value("an integer", 0)],
  fromBigInt: (stored) => [argument("an integer"), element(stored)],
  toBigInt: (stored) => [element(0), value("an integer", -stored)],
  fromBytesBE: (stored) => [argument("bytes of any length", true), element(stored)],
  fromBytesLE: (stored) => [argument("bytes of any length"), element(stored)],
  toBytesBE: (stored) => [element(0), value("bytes", -stored, true)],
  toBytesLE: (stored) => [element(0), value("bytes", -stored)],
};

/** What is known, if it has this form and these properties. */
export function expecting(known: Known | undefined, due: Partial<Known> & Pick<Known, "form">): Known {
  const fail = (reason: string): never => {
    throw new Violation("congruence", reason);
  };
  if (known?.form !== due.form) return fail(`this has ${known?.form ?? "nothing of use"} where it needs ${due.form}`);
  if (due.reduced && !known.reduced) fail("the number may be negative, or not below m");
  if (due.form.includes("bytes") && (due.bigEndian ?? known.bigEndian) !== known.bigEndian)
    fail("the bytes are in reverse");
  if ((due.ofInput ?? known.ofInput) !== known.ofInput) fail("the result does not depend on the argument");
  const excess = known.power - (due.power ?? known.power);
  return excess === 0 ? known : fail(`the result is off by a factor R^${excess}`);
}

/** The product of two numbers, of which one is a constant, times R^shift. */
export function product(a: Known, b: Known, shift: number): Known {
  if (a.ofInput && b.ofInput) throw new Violation("congruence", "the argument is multiplied by itself");
  return { form: a.form, ofInput: a.ofInput || b.ofInput, power: a.power + b.power + shift };
}

function unpacked(bytes: Known | undefined, bigEndian: boolean, { sized }: Setting): Known {
  const known = expecting(bytes, { form: sized ? "padded bytes" : "bytes", bigEndian });
  return { ...known, form: known.reduced ? "an element" : "unpacked" };
}

function packed(digits: Known | undefined, bigEndian: boolean, { sized }: Setting): Known {
  return { ...expecting(digits, { form: "digits" }), form: sized ? "scaled bytes" : "bytes", bigEndian };
}

/** The contracts of the kernels, each of them proved, in these terms: what the first argument holds afterwards. */
export const KERNEL_EFFECTS: Readonly<
  Record<string, { writes: "limbs" | "bytes"; result(inputs: readonly (Known | undefined)[], setting: Setting): Known }>
> = {
  mul: {
    writes: "limbs",
    result: ([a, b], { stored }) =>
      product(expecting(a, { form: "an element" }), expecting(b, { form: "an element" }), -stored),
  },
  canonical: {
    writes: "limbs",
    result: ([a]) => ({ ...expecting(a, { form: "an element" }), form: "digits", reduced: true }),
  },
  unpack: { writes: "limbs", result: ([bytes], setting) => unpacked(bytes, false, setting) },
  unpackBE: { writes: "limbs", result: ([bytes], setting) => unpacked(bytes, true, setting) },
  pack: { writes: "bytes", result: ([digits], setting) => packed(digits, false, setting) },
  packBE: { writes: "bytes", result: ([digits], setting) => packed(digits, true, setting) },
};
