import { BarrettContext, MontgomeryContext } from "../../../generator/reference/index.js";
import { bitLength, mod, twoTo } from "../integers.js";
import type { Subject } from "../subject.js";

/** Each constant against the reference, and against its definition. */
export function checkConstants(s: Subject): void {
  const { field, m, R } = s;
  const layout = { limbBits: field.LIMB_BITS, limbs: field.LIMBS };
  s.same(field.MODULUS, m, "MODULUS");
  s.same(field.BITS, bitLength(m), "BITS");
  s.same(field.BYTES, Math.ceil(bitLength(m) / 8), "BYTES");
  s.same(R > m, true, "R > m");
  s.same(field.MU, new BarrettContext(m, layout).mu, "MU");
  s.same(field.MU, (R * R) / m, "MU");
  if (m % 2n === 0n) {
    for (const name of ["M_PRIME", "R_MOD_M", "R2_MOD_M"]) s.same(name in field, false, "exports", name);
    return;
  }
  const reference = new MontgomeryContext(m, layout);
  s.same(field.M_PRIME, reference.mPrime, "M_PRIME");
  s.same(mod(m * (field.M_PRIME ?? 0n) + 1n, twoTo(field.LIMB_BITS)), 0n, "m·m′ + 1");
  s.same(field.R_MOD_M, reference.rModM, "R_MOD_M");
  s.same(field.R2_MOD_M, reference.r2ModM, "R2_MOD_M");
  s.same(field.R2_MOD_M, (R * R) % m, "R2_MOD_M");
}
