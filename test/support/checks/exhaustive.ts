import { checkPrimeSync } from "node:crypto";
import { mod, span } from "../integers.js";
import type { Subject } from "../subject.js";
import { checkInverse } from "./inversion.js";
import { checkRoot } from "./roots.js";

/** Every residue, and every pair of them, of a small modulus. */
export function checkExhaustively(s: Subject, hasRoots: boolean): void {
  const { field, m } = s;
  const residues = span(0, Number(m) - 1).map((x) => [BigInt(x), field.fromBigInt(BigInt(x))] as const);
  const out = s.dirty();
  for (const [x, a] of residues) {
    checkInverse(s, a);
    if (hasRoots && checkPrimeSync(m)) checkRoot(s, a);
    let xToY = 1n;
    for (const [y, b] of residues) {
      field.add(out, a, b);
      s.holds(out, x + y, "add", x, y);
      field.sub(out, a, b);
      s.holds(out, x - y, "sub", x, y);
      s.same(field.isZero(out), x === y, "isZero of a difference", x, y);
      field.mul(out, a, b);
      s.holds(out, x * y, "mul", x, y);
      s.same(field.toBytesLE(out)[0], Number(mod(x * y, m) % 256n), "the low byte of a product", x, y);
      field.pow(out, a, y);
      s.holds(out, xToY, "pow", x, y);
      xToY = (xToY * x) % m;
    }
  }
}
