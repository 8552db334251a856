import { bitLength, mod, modPow } from "../common/integers.js";

/** An atom's number with its exponent, or a monomial's with its coefficient. The amount is never 0. */
interface Entry {
  readonly key: number;
  readonly amount: bigint;
  readonly hash: number;
}

/** Entries in rising order of their keys. One object stands for each such list. */
interface Row {
  readonly id: number;
  readonly entries: readonly Entry[];
}

/** A sum of monomials, with coefficients in [1, m). A monomial is a product of powers of atoms, and the empty one is 1. */
export type Form = Row;

function entryOf(key: number, amount: bigint): Entry {
  const mixed = Math.imul(key + 1, 0x9e3779b1) ^ Number(amount < 0x3fffffddn ? amount : amount % 0x3fffffddn);
  return { key, amount, hash: Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) };
}

/** Numbers rows in the order in which they are first seen. */
class Rows {
  readonly all: Row[] = [];
  private readonly byHash = new Map<number, Row[]>();

  of(entries: readonly Entry[]): Row {
    let hash = 0;
    for (const entry of entries) hash = (Math.imul(hash, 31) + entry.hash) | 0;
    const bucket = this.byHash.get(hash) ?? [];
    const same = (entry: Entry, i: number): boolean =>
      entry.key === entries[i]?.key && entry.amount === entries[i].amount;
    const known = bucket.find((row) => row.entries.length === entries.length && row.entries.every(same));
    if (known) return known;
    const row = { id: this.all.length, entries };
    this.all.push(row);
    this.byHash.set(hash, [...bucket, row]);
    return row;
  }
}

/** The entries of both, with the amounts of a shared key added. */
function merged(xs: readonly Entry[], ys: readonly Entry[], modulus?: bigint): readonly Entry[] {
  if (xs.length === 0) return ys;
  const entries: Entry[] = [];
  let i = 0;
  for (const y of ys) {
    while (i < xs.length && (xs[i] as Entry).key < y.key) entries.push(xs[i++] as Entry);
    if (xs[i]?.key !== y.key) {
      entries.push(y);
      continue;
    }
    const total = (xs[i++] as Entry).amount + y.amount;
    if (total !== modulus) entries.push(entryOf(y.key, modulus && total > modulus ? total - modulus : total));
  }
  return entries.concat(xs.slice(i));
}

/**
 * Expressions modulo m in a normal form, so that two with the same form are congruent for all values of their atoms.
 * Sums are collected and powers merged, but a sum that is multiplied becomes an atom and is never multiplied out: forms
 * stay as small as the program, however high its degree. Where a compiler reduces makes no difference to a form.
 */
export class Algebra {
  private readonly atoms = new Map<string, number>();
  private readonly monomials = new Rows();
  private readonly forms = new Rows();
  private readonly abbreviations = new Map<Form, Form>();
  private readonly unit: number = this.monomials.of([]).id;

  constructor(readonly modulus: bigint) {}

  constant(value: bigint): Form {
    return this.term(this.unit, value);
  }

  /** An unknown, or the value of a function that is not a polynomial. The same name and arguments give the same atom. */
  unknown(name: string, ...args: readonly Form[]): Form {
    return this.applied(name, args);
  }

  /** `unknown`, for any number of arguments. */
  applied(name: string, args: readonly Form[]): Form {
    return this.term(this.monomials.of(this.atom(`${name}(${args.map(({ id }) => id).join()})`)).id, 1n);
  }

  /** The value of a form that has no atom. */
  valueOf({ entries }: Form): bigint | undefined {
    const [first] = entries;
    return first === undefined ? 0n : entries.length === 1 && first.key === this.unit ? first.amount : undefined;
  }

  /** Σ coefficient·form. */
  combine(parts: readonly (readonly [coefficient: bigint, form: Form])[]): Form {
    const { modulus } = this;
    const scaled = (entries: readonly Entry[], scale: bigint): Entry[] =>
      entries
        .map(({ key, amount }) => entryOf(key, mod(scale * amount, modulus)))
        .filter(({ amount }) => amount !== 0n);
    let sum: readonly Entry[] = [];
    for (const [scale, { entries }] of parts)
      sum = merged(sum, scale === 1n ? entries : scaled(entries, scale), modulus);
    return this.forms.of(sum);
  }

  product(x: Form, y: Form): Form {
    const [xValue, yValue] = [this.valueOf(x), this.valueOf(y)];
    if (xValue !== undefined) return this.combine([[xValue, y]]);
    if (yValue !== undefined) return this.combine([[yValue, x]]);
    const [left, right] = [this.asFactor(x), this.asFactor(y)];
    return this.term(this.monomials.of(merged(left.powers, right.powers)).id, left.coefficient * right.coefficient);
  }

  power(x: Form, exponent: bigint): Form {
    const { coefficient, powers } = this.asFactor(x);
    const raised = exponent === 0n ? [] : powers.map(({ key, amount }) => entryOf(key, amount * exponent));
    return this.term(
      this.monomials.of(raised).id,
      coefficient === 1n ? 1n : modPow(coefficient, exponent, this.modulus),
    );
  }

  /** `flag` names the choice. */
  select(flag: string, ifZero: Form, ifOne: Form): Form {
    return ifZero === ifOne ? ifZero : this.unknown(`select ${flag}`, ifZero, ifOne);
  }

  /** About how many words it takes to write a form down: the terms of a sum, or the powers of a monomial. */
  sizeOf(form: Form): number {
    if (form.entries.length !== 1) return form.entries.length;
    return this.asFactor(form).powers.reduce(
      (size, { amount }) => size + 1 + (amount < 256n ? 0 : bitLength(amount) >> 6),
      0,
    );
  }

  /** Makes an atom that stands for a form, so that what is built on it does not repeat its terms. */
  abbreviate(form: Form): void {
    this.abbreviations.set(form, this.term(this.monomials.of(this.atomFor(form)).id, 1n));
  }

  /** The atom that stands for a form, or the form itself if it has none. */
  abbreviated(form: Form): Form {
    return this.abbreviations.get(form) ?? form;
  }

  private asFactor(form: Form): { coefficient: bigint; powers: readonly Entry[] } {
    if (form.entries.length > 1) return { coefficient: 1n, powers: this.atomFor(form) };
    const { key = this.unit, amount = 0n } = form.entries[0] ?? {};
    return { coefficient: amount, powers: (this.monomials.all[key] as Row).entries };
  }

  private atomFor({ id }: Form): Entry[] {
    return this.atom(`form ${id}`);
  }

  /** The powers of the monomial that is just this atom. */
  private atom(name: string): Entry[] {
    if (!this.atoms.has(name)) this.atoms.set(name, this.atoms.size);
    return [entryOf(this.atoms.get(name) as number, 1n)];
  }

  private term(monomial: number, coefficient: bigint): Form {
    const amount = mod(coefficient, this.modulus);
    return this.forms.of(amount === 0n ? [] : [entryOf(monomial, amount)]);
  }
}
