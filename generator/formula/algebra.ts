import { mod, modPow } from "../common/integers.js";

/** A product of powers of atoms, by the atoms' numbers in rising order. The empty product is 1. */
type Monomial = readonly (readonly [atom: number, exponent: bigint])[];

/** A sum of monomials, by their numbers in rising order, with coefficients in [1, m). One object stands for each. */
export interface Form {
  readonly id: number;
  readonly terms: readonly (readonly [monomial: number, coefficient: bigint])[];
}

/** Numbers keys in the order in which they are first seen. */
class Interned<Item> {
  readonly items: Item[] = [];
  private readonly ids = new Map<string, number>();

  idOf(key: string, make: (id: number) => Item): number {
    let id = this.ids.get(key);
    if (id === undefined) {
      id = this.items.push(make(this.items.length)) - 1;
      this.ids.set(key, id);
    }
    return id;
  }
}

function merged(pairs: readonly (readonly [number, bigint])[]): [number, bigint][] {
  const totals = new Map<number, bigint>();
  for (const [id, amount] of pairs) totals.set(id, (totals.get(id) ?? 0n) + amount);
  return [...totals].sort(([x], [y]) => x - y);
}

function keyOf(pairs: readonly (readonly [number, bigint])[]): string {
  return pairs.map(([id, amount]) => `${id}:${amount.toString(32)}`).join();
}

/**
 * Expressions modulo m in a normal form, so that two with the same form are congruent for all values of their atoms.
 * Sums are collected and powers merged, but a sum that is multiplied becomes an atom and is never multiplied out: forms
 * stay as small as the program, however high its degree. Where a compiler reduces makes no difference to a form.
 */
export class Algebra {
  private readonly atoms = new Interned<string>();
  private readonly monomials = new Interned<Monomial>();
  private readonly forms = new Interned<Form>();
  private readonly unit: number = this.monomial([]);

  constructor(readonly modulus: bigint) {}

  constant(value: bigint): Form {
    return this.form([[this.unit, value]]);
  }

  /** An unknown, or the value of a function that is not a polynomial. The same name and arguments give the same atom. */
  unknown(name: string, ...args: readonly Form[]): Form {
    return this.form([[this.monomial([[this.atom(`${name}(${args.map(({ id }) => id).join()})`), 1n]]), 1n]]);
  }

  /** The value of a form that has no atom. */
  valueOf({ terms }: Form): bigint | undefined {
    const [monomial = this.unit, coefficient = 0n] = terms[0] ?? [];
    return terms.length <= 1 && monomial === this.unit ? coefficient : undefined;
  }

  /** Σ coefficient·form. */
  combine(parts: readonly (readonly [coefficient: bigint, form: Form])[]): Form {
    return this.form(parts.flatMap(([scale, { terms }]) => terms.map(([id, amount]) => [id, scale * amount] as const)));
  }

  product(x: Form, y: Form): Form {
    const [xValue, yValue] = [this.valueOf(x), this.valueOf(y)];
    if (xValue !== undefined) return this.combine([[xValue, y]]);
    if (yValue !== undefined) return this.combine([[yValue, x]]);
    const [left, right] = [this.asFactor(x), this.asFactor(y)];
    return this.form([[this.monomial([...left.powers, ...right.powers]), left.coefficient * right.coefficient]]);
  }

  power(x: Form, exponent: bigint): Form {
    const { coefficient, powers } = this.asFactor(x);
    const raised = powers.map(([atom, own]) => [atom, own * exponent] as const);
    return this.form([[this.monomial(raised), coefficient === 1n ? 1n : modPow(coefficient, exponent, this.modulus)]]);
  }

  /** `flag` names the choice. */
  select(flag: string, ifZero: Form, ifOne: Form): Form {
    return ifZero === ifOne ? ifZero : this.unknown(`select ${flag}`, ifZero, ifOne);
  }

  private asFactor({ id, terms }: Form): { coefficient: bigint; powers: Monomial } {
    if (terms.length > 1) return { coefficient: 1n, powers: [[this.atom(`sum ${id}`), 1n]] };
    const [monomial = this.unit, coefficient = 0n] = terms[0] ?? [];
    return { coefficient, powers: this.monomials.items[monomial] as Monomial };
  }

  private atom(name: string): number {
    return this.atoms.idOf(name, () => name);
  }

  private monomial(powers: Monomial): number {
    const collected = merged(powers).filter(([, exponent]) => exponent !== 0n);
    return this.monomials.idOf(keyOf(collected), () => collected);
  }

  private form(pairs: Form["terms"]): Form {
    const terms = merged(pairs)
      .map(([id, amount]) => [id, mod(amount, this.modulus)] as const)
      .filter(([, coefficient]) => coefficient !== 0n);
    return this.forms.items[this.forms.idOf(keyOf(terms), (id) => ({ id, terms }))] as Form;
  }
}
