import { mod, span, twoTo } from "../integers.js";
import type { Element } from "../modules.js";
import { clone, type Subject } from "../subject.js";

type Unary = (out: Element, a: Element) => unknown;
type Binary = (out: Element, a: Element, b: Element) => unknown;

/** Checks an operation with `out` apart from its input, and in place. */
export function checkUnary(s: Subject, name: string, run: Unary, a: Element, expected: bigint): void {
  const [out, input] = [s.dirty(), clone(a)];
  run(out, input);
  s.holds(out, expected, name, a);
  s.same(String(input), String(a), `the input after ${name}`);
  run(input, input);
  s.holds(input, expected, `${name} in place`, a);
}

/** Checks an operation in all five ways that its three arguments can be the same object. */
function checkBinary(s: Subject, name: string, run: Binary, a: Element, b: Element, want: Plain): void {
  const [x, y] = [s.value(a), s.value(b)];
  checkUnary(s, `${name} by [${b}]`, (out, left) => run(out, left, b), a, want(x, y));
  checkUnary(s, `${name} of [${a}]`, (out, right) => run(out, a, right), b, want(x, y));
  checkUnary(s, `${name} with itself`, (out, both) => run(out, both, both), a, want(x, x));
}

type Plain = (x: bigint, y: bigint) => bigint;

function checkPair(s: Subject, a: Element, b: Element): void {
  const { field } = s;
  const [x, y] = [s.value(a), s.value(b)];
  checkBinary(s, "add", field.add, a, b, (p, q) => p + q);
  checkBinary(s, "sub", field.sub, a, b, (p, q) => p - q);
  checkBinary(s, "mul", field.mul, a, b, (p, q) => p * q);
  for (const flag of [0, 1]) {
    const select: Binary = (out, p, q) => field.select(out, flag, p, q);
    checkBinary(s, `select ${flag}`, select, a, b, (p, q) => (flag ? q : p));
    const [left, right] = [clone(a), clone(b)];
    field.swap(flag, left, right);
    field.swap(flag, left, left);
    s.holds(left, flag ? y : x, "swap", flag, a, b);
    s.holds(right, flag ? x : y, "swap", flag, a, b);
  }
  const loose = field.createLoose();
  field.addLoose(loose, a, b);
  s.same(s.value(loose, "Loose"), mod(x + y, s.m), "addLoose", a, b);
  field.subLoose(loose, a, b);
  s.same(s.value(loose, "Loose"), mod(x - y, s.m), "subLoose", a, b);
}

export function checkRing(s: Subject, effort: number): void {
  const { field, m, random } = s;
  const operands = s.operands(effort);
  const values = operands.map((a) => s.value(a));
  const small = [0, 1, -1, 121665, field.MAX_SMALL - 1, field.MAX_SMALL, -field.MAX_SMALL];
  const large = [field.MAX_SMALL + 1, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER];
  const out = s.dirty();
  for (const a of operands) {
    const x = s.value(a);
    checkUnary(s, "copy", field.copy, a, x);
    checkUnary(s, "neg", field.neg, a, -x);
    checkUnary(s, "sqr", field.sqr, a, x * x);
    s.same(field.isZero(a), x === 0n, "isZero", a);
    s.same(field.equals(a, field.fromBigInt(x)), true, "equals its residue", a);
    for (const k of [...small, random.pick(large)]) {
      checkUnary(s, `mulSmall ${k}`, (result, input) => field.mulSmall(result, input, k), a, x * BigInt(k));
    }
    for (const [i, b] of operands.entries()) {
      s.same(field.equals(a, b), x === values[i], "equals", a, b);
      field.mul(out, a, b);
      s.holds(out, x * (values[i] as bigint), "mul", a, b);
    }
    checkPair(s, a, random.pick(operands));
  }
  const extremes = s.extremes("Element", 0);
  for (const a of extremes) for (const b of extremes) checkPair(s, a, b);
  // A value that differs from zero in one limb alone.
  for (const i of span(0, field.LIMBS - 1)) {
    const a = s.spell(twoTo(i * field.LIMB_BITS)) ?? field.create();
    s.same(field.isZero(a), s.integer(a) % m === 0n, "isZero", a);
  }
}

export function checkLoose(s: Subject, effort: number): void {
  const { field } = s;
  const out = s.dirty();
  const extremes = s.extremes("Loose", 2 * effort).map((limbs) => [limbs, s.value(limbs, "Loose")] as const);
  for (const [a, x] of extremes) {
    field.sqr(out, a);
    s.holds(out, x * x, "sqr", a);
    for (const [b, y] of extremes) {
      field.mul(out, a, b);
      s.holds(out, x * y, "mul", a, b);
    }
  }
}
