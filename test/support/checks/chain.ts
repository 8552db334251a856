import { inverse, mod, power, span } from "../integers.js";
import type { Element } from "../modules.js";
import type { Subject } from "../subject.js";

/** An element, and the value that plain arithmetic says it has. */
interface Register {
  readonly element: Element;
  value: bigint;
}

/** Writes to `out` and returns the value that it should now have. */
type Step = (out: Element, a: Register, b: Register) => bigint;

function stepsOf({ field, m, random }: Subject): { common: Step[]; rare: Step[] } {
  const [loose, otherLoose, wide] = [field.createLoose(), field.createLoose(), field.createWide()];
  const step =
    (run: (out: Element, a: Element, b: Element) => unknown, plain: (x: bigint, y: bigint) => bigint): Step =>
    (out, a, b) => {
      run(out, a.element, b.element);
      return plain(a.value, b.value);
    };
  const common: Step[] = [
    step(field.add, (x, y) => x + y),
    step(field.sub, (x, y) => x - y),
    step(field.mul, (x, y) => x * y),
    step(field.sqr, (x) => x * x),
    step(field.neg, (x) => -x),
    step(
      (out, a, b) => field.dot(out, [a, b, a], [b, b, a]),
      (x, y) => x * y + y * y + x * x,
    ),
    (out, a, b) => {
      field.addLoose(loose, a.element, b.element);
      field.subLoose(otherLoose, a.element, b.element);
      field.mul(out, loose, otherLoose);
      return (a.value + b.value) * (a.value - b.value);
    },
    (out, a, b) => {
      field.addLoose(loose, a.element, b.element);
      field.sqr(out, loose);
      return (a.value + b.value) * (a.value + b.value);
    },
    (out, a, b) => {
      if (a === b) field.sqrWide(wide, a.element);
      else field.mulWide(wide, a.element, b.element);
      field.reduce(out, wide);
      return a.value * b.value;
    },
    (out, a) => {
      const k = random.int(2 * field.MAX_SMALL + 1) - field.MAX_SMALL;
      field.mulSmall(out, a.element, k);
      return a.value * BigInt(k);
    },
    (out, a, b) => {
      const flag = random.int(2);
      field.swap(flag, a.element, b.element);
      if (flag === 1) [a.value, b.value] = [b.value, a.value];
      field.select(out, flag, a.element, b.element);
      return flag === 1 ? b.value : a.value;
    },
    // New values keep the registers from all ending up at zero.
    (out) => {
      const x = random.below(m);
      field.copy(out, field.fromBigInt(x));
      return x;
    },
  ];
  const rare: Step[] = [
    ...[field.inv, field.invVartime].map((invert) => step(invert, (x) => inverse(x, m) ?? 0n)),
    step(
      (out, a) => field.pow(out, a, 45n),
      (x) => power(x, 45n, m),
    ),
    step(
      (out, a, b) =>
        field.multiPow(out, [
          [a, 3n],
          [b, 2n],
        ]),
      (x, y) => x * x * x * y * y,
    ),
    step(
      (out, a) => field.copy(out, field.fromBytesLE(field.toBytesLE(a))),
      (x) => x,
    ),
    step(
      (out, a) => {
        field.copy(out, a);
        for (let i = 0; i < 100; i++) field.add(out, out, out);
      },
      (x) => x << 100n,
    ),
  ];
  return { common, rare };
}

/** A function that takes and checks one more random step of a chain each time it is called. */
export function startChain(s: Subject): () => void {
  const { m, random } = s;
  const { common, rare } = stepsOf(s);
  const registers: Register[] = s.extremes("Element", 0).map((element) => ({ element, value: s.value(element) }));
  return () => {
    const [out, a, b] = [random.pick(registers), random.pick(registers), random.pick(registers)];
    const step = random.pick(random.int(25) === 0 ? rare : common);
    out.value = mod(step(out.element, a, b), m);
    s.holds(out.element, out.value, "a step of a chain", step);
  };
}

export function checkChain(s: Subject, effort: number): void {
  const advance = startChain(s);
  for (const _ of span(1, 200 * effort)) advance();
}
