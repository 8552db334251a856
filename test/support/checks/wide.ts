import { BarrettContext, MontgomeryContext } from "../../../generator/reference/index.js";
import { mod, span } from "../integers.js";
import type { Subject } from "../subject.js";

function referenceFor({ field, m }: Subject): BarrettContext | MontgomeryContext {
  const layout = { limbBits: field.LIMB_BITS, limbs: field.LIMBS };
  return field.REDUCTION === "montgomery" ? new MontgomeryContext(m, layout) : new BarrettContext(m, layout);
}

export function checkTwoSteps(s: Subject, effort: number): void {
  const { field, m, R, random } = s;
  const reference = referenceFor(s);
  const out = s.dirty();
  const limit = R * R;
  // An estimated quotient is furthest off next to the largest multiples of m.
  const multiples = [limit - 1n, ...span(1, effort).map(() => random.below(limit))].map((x) => x - (x % m));
  const inputs = [0n, m, m * m, m * R, R, limit - 1n, ...multiples].flatMap((x) => [x - 1n, x, x + 1n]);
  for (const x of [...inputs, random.below(limit)].filter((input) => input >= 0n && input < limit)) {
    const wide = field.wideFromBigInt(x);
    field.reduce(out, wide);
    s.same(s.integer(wide, "Wide"), x, "wideFromBigInt", x);
    s.same(mod(s.integer(out) * s.factor, m), x % m, "reduce", x);
    s.same(field.toRaw(out), reference.reduce(x), "reduce", x);
  }
  for (const wide of s.extremes("Wide", 3 * effort)) {
    field.reduce(out, wide);
    s.same(mod(s.integer(out) * s.factor, m), mod(s.integer(wide, "Wide"), m), "reduce", wide);
  }

  const operands = s.operands(effort);
  const wide = field.createWide();
  for (const a of operands) {
    for (const b of [a, random.pick(operands)]) {
      field.mulWide(wide, a, b);
      s.same(s.integer(wide, "Wide"), s.integer(a) * s.integer(b), "mulWide", a, b);
      field.reduce(out, wide);
      s.holds(out, s.value(a) * s.value(b), "reduce of mulWide", a, b);
    }
    field.sqrWide(wide, a);
    s.same(s.integer(wide, "Wide"), s.integer(a) * s.integer(a), "sqrWide", a);
  }
}

/** On raw values `mul` is the reference's product, and a second Montgomery product with R² mod m gives a·b mod m. */
export function checkRawProducts(s: Subject, effort: number): void {
  const { field, m, R } = s;
  const reference = referenceFor(s);
  const residues = s.residues(effort);
  const out = s.dirty();
  for (const x of residues) {
    const y = s.random.pick(residues);
    field.mul(out, field.fromRaw(x), field.fromRaw(y));
    s.same(field.toRaw(out), reference.mul(x, y), "raw mul", x, y);
    if (field.REDUCTION === "montgomery") field.mul(out, out, field.fromRaw(R * R));
    s.same(field.toRaw(out), (x * y) % m, "raw product", x, y);
  }
}
