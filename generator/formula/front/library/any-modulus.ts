/** `mod`, `inv` and `pow` where the exponent is known only at run time, or the modulus is not the module's. */
import { countUp, runLoop } from "../flow/loops.js";
import { either } from "../flow/paths.js";
import { raiseBuiltIn } from "../flow/throws.js";
import type { Machine } from "../machine.js";
import { bitCount } from "../values/integer-operators.js";
import { toInt } from "../values/integers.js";
import { binary, type Truth, toNumber, unary } from "../values/operators.js";
import { pick } from "../values/picks.js";
import { canonicalOf, fromInteger, invert, toResidue } from "../values/residues.js";
import type { Residue, Value } from "../values/value.js";

export type Whole = bigint | Residue;

/** The bits of an exponent that one product takes. */
const WINDOW = 4;

function test(machine: Machine, operator: string, left: Value, right: Value): Truth {
  return binary(machine, operator, left, right) as Truth;
}

export function checkPositive(machine: Machine, name: string, modulus: Whole): void {
  const fail = (): never => raiseBuiltIn(machine, "RangeError", `${name}: the modulus must be positive`);
  either(machine, test(machine, "<", modulus, 1n), fail, () => undefined);
}

export function anyResidue(machine: Machine, x: Value, modulus: Whole): Value {
  if (modulus === machine.modulus) return canonicalOf(machine, toResidue(machine, x as Whole).node);
  const rest = binary(machine, "%", x, modulus);
  return either(
    machine,
    test(machine, "<", rest, 0n),
    () => binary(machine, "+", rest, modulus),
    () => rest,
  );
}

export function anyInverse(machine: Machine, x: Whole, modulus: Whole): Value {
  if (modulus === machine.modulus) return invert(machine, toResidue(machine, x));
  // a ≡ u·x and b ≡ v·x throughout.
  const [a, b] = [machine.cell(modulus), machine.cell(anyResidue(machine, x, modulus))];
  const [u, v] = [machine.cell(0n), machine.cell(1n)];
  runLoop(machine, {
    testsFirst: true,
    test: () => test(machine, "!==", b.value, 0n),
    iterate() {
      const quotient = binary(machine, "/", a.value, b.value);
      for (const [older, newer] of [
        [a, b],
        [u, v],
      ] as const) {
        const next = binary(machine, "-", older.value, binary(machine, "*", quotient, newer.value));
        machine.set(older, newer.value);
        machine.set(newer, next);
      }
      return undefined;
    },
  });
  return either(
    machine,
    test(machine, "===", a.value, 1n),
    () => anyResidue(machine, u.value, modulus),
    () => 0n,
  );
}

/** By fixed windows, from the top. */
export function anyPower(machine: Machine, x: Whole, modulus: Whole, exponent: Whole): Value {
  const times = (a: Value, b: Value): Value => anyResidue(machine, binary(machine, "*", a, b), modulus);
  const isNegative = test(machine, "<", exponent, 0n);
  const base = either(
    machine,
    isNegative,
    () => anyInverse(machine, x, modulus),
    () => anyResidue(machine, x, modulus),
  );
  const size = either(
    machine,
    isNegative,
    () => unary(machine, "-", exponent),
    () => exponent,
  );
  const powers = [anyResidue(machine, 1n, modulus), base];
  while (powers.length < 2 ** WINDOW) powers.push(times(powers.at(-1), base));
  const bits: Value = { kind: "number", node: bitCount(machine, toResidue(machine, size as Whole)) };
  const last = binary(machine, ">>", binary(machine, "-", bits, 1), Math.log2(WINDOW));
  const result = machine.cell(powers[0]);
  countUp(
    machine,
    0,
    () => binary(machine, "+", last, 1),
    (step) => {
      const shift = binary(machine, "*", binary(machine, "-", last, step), WINDOW);
      const rest = binary(machine, ">>", size, fromInteger(machine, toInt(machine, toNumber(machine, shift))));
      const digit = toInt(machine, toNumber(machine, binary(machine, "&", rest, BigInt(2 ** WINDOW - 1))));
      let value = result.value;
      for (let round = 0; round < WINDOW; round++) value = times(value, value);
      machine.set(result, times(value, pick(machine, powers, digit, "powers")));
      return undefined;
    },
  );
  return result.value;
}
