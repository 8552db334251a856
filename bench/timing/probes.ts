/** What is timed. A probe owns numbered slots, which are all filled with secrets before any of them is used. */
import { operandsFor } from "../measure/contender.js";
import { bigIntOf, bytesOf, type Field } from "../measure/field.js";

export interface Probe {
  /** Puts a secret, `BYTES` big-endian bytes below m, in a slot. It must allocate alike for every secret. */
  fill(slot: number, secret: Uint8Array): void;
  use(slot: number): void;
}

type Element = ReturnType<Field["create"]>;
type MakeProbe = (F: Field, slots: number) => Probe;

/** A longer exponent would leave a large modulus too few samples. */
const EXPONENT_BYTES = 32;

/** The public operands, and a place for the result. */
function publicValues(F: Field): { x: Element; y: Element; e: Uint8Array; out: Element } {
  const { m, x, y, e } = operandsFor(F.MODULUS);
  return { x: F.fromBigInt(x), y: F.fromBigInt(y), e: bytesOf(e, m), out: F.create() };
}

function secretElement(F: Field, slots: number, use: (secret: Element) => unknown): Probe {
  const elements = Array.from({ length: slots }, F.create);
  return {
    fill: (slot, secret): void => F.copy(elements[slot] as Element, F.fromBytesBE(secret)),
    use: (slot): unknown => use(elements[slot] as Element),
  };
}

/** Whether there is a root is public, so every secret here has one. */
function secretSquare(F: Field, slots: number, use: (secret: Element) => unknown): Probe {
  const elements = Array.from({ length: slots }, F.create);
  return {
    fill: (slot, secret): void => F.sqr(elements[slot] as Element, F.fromBytesBE(secret)),
    use: (slot): unknown => use(elements[slot] as Element),
  };
}

/** A slot holds `length` bytes: the secret, repeated or cut short. */
function secretBytes(F: Field, slots: number, use: (secret: Uint8Array) => unknown, length = F.BYTES): Probe {
  const buffer = new Uint8Array(slots * length);
  const views = Array.from({ length: slots }, (_, slot) => buffer.subarray(slot * length, (slot + 1) * length));
  return {
    fill(slot, secret): void {
      for (let i = 0; i < length; i++) buffer[slot * length + i] = secret[i % F.BYTES] as number;
    },
    use: (slot): unknown => use(views[slot] as Uint8Array),
  };
}

export const PROBES = {
  mul(F: Field, slots: number): Probe {
    const { x, out } = publicValues(F);
    return secretElement(F, slots, (a) => F.mul(out, a, x));
  },
  inv(F: Field, slots: number): Probe {
    const { out } = publicValues(F);
    return secretElement(F, slots, (a) => F.inv(out, a));
  },
  sqrt(F: Field, slots: number): Probe {
    const { out } = publicValues(F);
    return secretSquare(F, slots, (a) => F.sqrt(out, a));
  },
  isSquare(F: Field, slots: number): Probe {
    return secretSquare(F, slots, F.isSquare);
  },
  reduceBytes(F: Field, slots: number): Probe {
    return secretBytes(F, slots, F.reduceBytesBE, 2 * F.BYTES);
  },
  equals(F: Field, slots: number): Probe {
    const { x } = publicValues(F);
    return secretElement(F, slots, (a) => F.equals(a, x));
  },
  toBytes(F: Field, slots: number): Probe {
    return secretElement(F, slots, F.toBytesBE);
  },
  select(F: Field, slots: number): Probe {
    const { x, y, out } = publicValues(F);
    const flags = new Uint8Array(slots);
    return {
      fill: (slot, secret): void => void flags.fill((secret.at(-1) as number) & 1, slot, slot + 1),
      use: (slot): void => F.select(out, flags[slot] as number, x, y),
    };
  },
  powExponent(F: Field, slots: number): Probe {
    const { x, out } = publicValues(F);
    return secretBytes(F, slots, (e) => F.pow(out, x, e), Math.min(F.BYTES, EXPONENT_BYTES));
  },
  powBase(F: Field, slots: number): Probe {
    const { e, out } = publicValues(F);
    const short = e.subarray(-EXPONENT_BYTES);
    return secretElement(F, slots, (a) => F.pow(out, a, short));
  },
  fixedBase(F: Field, slots: number): Probe {
    const { x, out } = publicValues(F);
    const table = F.fixedBase(x, 8 * F.BYTES);
    return secretBytes(F, slots, (e) => table.pow(out, e));
  },
  powVartime(F: Field, slots: number): Probe {
    const { x, out } = publicValues(F);
    return secretBytes(F, slots, (e) => F.powVartime(out, x, e));
  },
  bigint(F: Field, slots: number): Probe {
    const { m, x } = operandsFor(F.MODULUS);
    const values = Array.from({ length: slots + 1 }, () => 0n);
    return {
      fill(slot, secret): void {
        values[slot] = bigIntOf(secret);
      },
      use(slot): void {
        values[slots] = ((values[slot] as bigint) * x) % m;
      },
    };
  },
} satisfies Record<string, MakeProbe>;
