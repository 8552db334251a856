import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkedInText, ROOT } from "../support/modules.js";
import { CLEAN, typeCheck } from "../support/tools.js";

const USE = `
import * as even from "./even.js";
import * as prime from "./prime.js";
import * as sized from "./sized.js";
import type { LazyArithmetic, ModularRing, OddModularRing, PrimeField } from "./types.js";

function square<E>(F: ModularRing<E>, a: E): E {
  F.sqr(a, a);
  return a;
}
const symbol = <E>(F: OddModularRing<E>): number => F.jacobi(F.one());
const root = <E>(F: PrimeField<E>, a: E): boolean => F.sqrt(a, a);
function lazy<E, L, W>(F: ModularRing<E> & LazyArithmetic<E, L, W>, a: E): E {
  const sum = F.createLoose();
  F.addLoose(sum, a, a);
  F.mul(a, sum, a);
  // @ts-expect-error
  F.add(a, sum, a);
  return a;
}
const [odd, any] = [sized.createMontgomery(7n), sized.createBarrett(6n)];

prime.toBigInt(square(prime, lazy(prime, prime.one())));
even.toBigInt(square(even, lazy(even, even.one())));
odd.toBigInt(square(odd, lazy(odd, odd.one())));
any.toBigInt(square(any, lazy(any, any.one())));
symbol(prime);
symbol(odd);
root(prime, prime.one());
// @ts-expect-error
square(prime, even.one());
// @ts-expect-error
square(prime, prime.createLoose());
// @ts-expect-error
symbol(even);
// @ts-expect-error
symbol(any);
// @ts-expect-error
root(odd, odd.one());

// The types leave out nothing that a module has.
type Missing<Module, Type> = Exclude<keyof Module, keyof Type | keyof LazyArithmetic<0, 0, 0>>;
export const complete: [Missing<typeof prime, PrimeField<0>> | Missing<typeof even, ModularRing<0>>] extends [never] ? 1 : 0 = 1;
`;

test("one generic function serves fixed modules and contexts, and keeps their elements apart", () => {
  const files = {
    "types.ts": readFileSync(join(ROOT, "generator/spec/module-type.ts"), "utf8"),
    "prime.ts": checkedInText("goldilocks"),
    "even.ts": checkedInText("even256"),
    "sized.ts": checkedInText("bits256"),
    "use.ts": USE,
  };
  expect(typeCheck(files)).toEqual(CLEAN);
});
