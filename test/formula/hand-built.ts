/** Core programs with every statement and shape, each beside the plain function that it has to equal. */
import { PRIMITIVES, type Primitive, type Signature } from "../../generator/formula/primitives.js";
import type { Atom, Formula, Place, Routine, Shape, Statement, Unit } from "../../generator/formula/program.js";

export const P = 2n ** 89n - 1n;
const mod = (x: bigint): bigint => ((x % P) + P) % P;

const origin = { file: "formula.ts", line: 7 };
const s = (slot: number) => ({ op: "slot", slot }) as const;
const v = (variable: number) => ({ op: "variable", variable }) as const;
const e = (exact: number) => ({ op: "exact", exact }) as const;
const n = (value: number) => ({ op: "literal", value }) as const;
const big = (value: bigint) => ({ op: "bigint", value }) as const;
const constant = (value: bigint) => ({ op: "constant", value }) as const;

const residue = (slot: number): Shape => ({ kind: "residue", slot });
const number = (variable: number): Shape => ({ kind: "number", variable });
const exact = (index: number): Shape => ({ kind: "exact", exact: index });
const tuple = (...items: Shape[]): Shape => ({ kind: "list", spelling: "tuple", items });
const object = (fields: Record<string, Shape>): Shape => ({
  kind: "object",
  fields: Object.entries(fields).map(([name, shape]) => ({ name, shape })),
});
const array = (variable: number, [residues, integers, exacts]: number[], item: Shape, type = "Array") =>
  ({ kind: "array", type, variable, widths: { residues, integers, exacts }, item }) as Shape;

const apply = (result: Place | undefined, primitive: Primitive, ...operands: Atom[]): Statement => ({
  kind: "apply",
  primitive,
  operands,
  results: result ? [result] : [],
  origin,
});
const call = (results: Place[], routine: Routine, ...operands: Atom[]): Statement => ({
  kind: "call",
  routine,
  operands,
  results,
  origin,
});
const set = (variable: number, left, operator, right): Statement => ({
  kind: "set",
  variable,
  value: { op: "binary", operator, left, right },
  origin,
});
const when = (condition, ...ifTrue: Statement[]): Statement => ({ kind: "if", condition, ifTrue, ifFalse: [], origin });

/** slot = a·b − c. */
const fused = (slot: number, ...operands): Statement => ({
  kind: "block",
  nodes: [...operands, { op: "mul", left: 0, right: 1 }, { op: "sub", left: 3, right: 2 }].map((x) => ({
    ...x,
    origin,
  })),
  assigns: [{ slot, node: 4 }],
  tests: [],
});

/** Runs the body for each value of a variable from 0 up to `end`. */
const counting = (variable: number, end: Atom, ...body: Statement[]): Statement[] => [
  set(variable, n(0), "|", n(0)),
  {
    kind: "loop",
    label: variable,
    body: [
      when({ op: "binary", operator: "<=", left: end, right: v(variable) }, { kind: "break", label: variable }),
      ...body,
      set(variable, v(variable), "+", n(1)),
    ],
    origin,
  },
];

function unit(name: string, counts: number[], body: Statement[]): Unit {
  const [slots, variables, exacts] = counts.map((length) => Array.from({ length }, () => undefined));
  return { name, origin, body, slots, variables, exacts, tables: [], integerTables: [] };
}

function formula(name: string, counts: number[], shapes: Shape[], result: Shape, body: Statement[]): Formula {
  const parameters = shapes.map((shape, index) => ({ name: "abcd"[index], shape }));
  return { ...unit(name, counts, body), documentation: undefined, parameters, result };
}

const OPERATORS = Object.entries(PRIMITIVES).flatMap(([name, signature]) =>
  signature.operands.join() === "exact,exact"
    ? [{ name: name as Primitive, sort: (signature as Signature).result }]
    : [],
);
const ARITHMETIC = OPERATORS.filter(({ sort }) => sort === "exact");
const COMPARISONS = OPERATORS.filter(({ sort }) => sort === "integer");

const operators = formula(
  "operators",
  [15, 6, 3],
  [exact(0), exact(1), number(5)],
  tuple(...Array.from({ length: 15 }, (_, slot) => residue(slot)), ...[0, 1, 2, 3, 4].map(number)),
  [
    ...ARITHMETIC.flatMap(({ name }, k) => [apply(e(2), name, e(0), e(1)), apply(s(k), "residueOfExact", e(2))]),
    ...COMPARISONS.map(({ name }, k) => apply(v(k), name, e(0), e(1))),
    apply(v(3), "exactBitLength", e(0)),
    apply(v(4), "integerOfExact", e(1)),
    ...[
      apply(e(2), "exactAsUintN", v(5), e(0)),
      apply(e(2), "exactAsIntN", n(70), e(0)),
      apply(e(2), "exactChoose", v(0), big(-(2n ** 80n)), e(0)),
      apply(e(2), "exactOfInteger", v(5)),
    ].flatMap((statement, k) => [statement, apply(s(11 + k), "residueOfExact", e(2))]),
  ],
);

/** (x, y) to x·y − 3^50, through a table. */
const inner: Routine = {
  ...unit(
    "inner",
    [4, 1, 0],
    [
      fused(3, s(0), s(1), constant(0n)),
      set(0, n(1), "&", n(1)),
      fused(2, { op: "pick", table: 0, index: 0 }, constant(1n), constant(3n ** 50n)),
    ],
  ),
  tables: [{ name: "row", entries: [constant(5n), s(3)] }],
  parameters: [s(0), s(1)],
  results: [s(2)],
};

/** (x, k, i, unused) to [inner(inner(x, x), −2), i + 1, k·k, inner(x, x)]. It refuses a negative i. */
const outer: Routine = {
  ...unit(
    "outer",
    [4, 2, 2],
    [
      when(
        { op: "binary", operator: "<", left: v(0), right: n(0) },
        { kind: "throw", error: { type: "RangeError", name: "Negative", message: 'no "minus"\u2028' }, origin },
      ),
      call([s(2)], inner, s(0), s(0)),
      call([s(1)], inner, s(2), constant(P - 2n)),
      set(1, v(0), "+", n(1)),
      apply(e(1), "exactMultiply", e(0), e(0)),
    ],
  ),
  parameters: [s(0), e(0), v(0), s(3)],
  results: [s(1), v(1), e(1), s(2)],
};

const calls = formula(
  "calls",
  [6, 3, 3],
  [residue(0), exact(0), number(0)],
  tuple(residue(3), residue(4), residue(5), number(2)),
  [
    when(
      { op: "binary", operator: "===", left: v(0), right: n(13) },
      { kind: "throw", error: { type: "TypeError", name: "TypeError", message: "unlucky" }, origin },
    ),
    call([s(1), v(1), e(1), s(2)], outer, s(0), e(0), v(0), constant(7n)),
    call([s(3), v(2), e(2), s(4)], outer, s(1), e(1), v(1), s(2)),
    apply(e(1), "exactOfResidue", s(2)),
    apply(e(0), "exactCopy", e(2)),
    apply(e(0), "exactXor", e(0), e(1)),
    apply(s(5), "residueOfExact", e(0)),
  ],
);

const horner = formula("horner", [3, 3, 0], [array(0, [1, 0, 0], residue(0)), residue(0)], residue(1), [
  apply(v(1), "arrayLength", v(0)),
  fused(1, s(0), constant(0n), constant(0n)),
  ...counting(2, v(1), apply(s(2), "loadResidue", v(0), v(2), n(0)), fused(1, s(1), s(0), s(2))),
]);

const ROW = object({
  p: tuple(residue(1), residue(0)),
  k: exact(0),
  odd: { kind: "boolean", variable: 0 },
  tail: array(1, [0, 1, 0], number(0), "Int16Array"),
});

/** Pushes one record a row, with a scratch array that is released each time. */
const rows = formula(
  "rows",
  [3, 8, 1],
  [array(0, [2, 2, 1], ROW)],
  object({
    rows: array(
      1,
      [2, 2, 1],
      object({
        sum: residue(1),
        flags: tuple({ kind: "boolean", variable: 1 }),
        tail: array(0, [0, 1, 0], number(0), "Int16Array"),
      }),
    ),
    count: number(2),
  }),
  [
    apply(v(1), "newArray", n(0), n(2), n(2), n(1)),
    apply(v(2), "arrayLength", v(0)),
    ...counting(
      3,
      v(2),
      apply(v(4), "markArrays"),
      apply(v(5), "newArray", n(3), n(0), n(0), n(1)),
      apply(e(0), "loadExact", v(0), v(3), n(0)),
      apply(undefined, "storeExact", v(5), n(2), n(0), e(0)),
      apply(e(0), "loadExact", v(5), n(2), n(0)),
      set(6, v(3), "+", n(1)),
      apply(undefined, "resizeArray", v(1), v(6)),
      apply(undefined, "releaseArrays", v(4)),
      apply(s(0), "loadResidue", v(0), v(3), n(1)),
      apply(s(1), "loadResidue", v(0), v(3), n(0)),
      apply(s(2), "residueOfExact", e(0)),
      fused(0, s(0), s(2), s(1)),
      apply(undefined, "storeResidue", v(1), v(3), n(1), s(0)),
      ...[0, 1].flatMap((field) => [
        apply(v(7), "loadInteger", v(0), v(3), n(field)),
        apply(undefined, "storeInteger", v(1), v(3), n(1 - field), v(7)),
      ]),
    ),
  ],
);

/** An array of a length, with 9 at an index, cut to a second length and brought back to the first. */
const spike = formula("spike", [0, 4, 0], [0, 1, 2].map(number), array(3, [1, 0, 0], residue(0)), [
  apply(v(3), "newArray", v(0), n(1), n(0), n(0)),
  apply(undefined, "storeResidue", v(3), v(1), n(0), constant(9n)),
  apply(undefined, "resizeArray", v(3), v(2)),
  apply(undefined, "resizeArray", v(3), v(0)),
]);

const cross = formula(
  "cross",
  [5, 1, 0],
  [object({ x: residue(0), y: residue(1) }), number(0), object({ x: residue(2) })],
  object({ u: residue(3), n: number(0), w: residue(4) }),
  [
    { kind: "scope", label: 0, body: [fused(3, s(0), s(2), s(1)), { kind: "break", label: 0 }], origin },
    fused(4, s(1), s(2), s(0)),
  ],
);

export const FORMULAS: readonly Formula[] = [operators, calls, horner, rows, spike, cross];

const innerOf = (x: bigint, y: bigint): bigint => mod(x * y - 3n ** 50n);

export const PLAIN = {
  operators: (a: bigint, b: bigint, bits: number) => [
    ...[a + b, a - b, a * b, a / b, a % b, a ** b, a & b, a | b, a ^ b, a << b, a >> b].map(mod),
    ...[BigInt.asUintN(bits, a), BigInt.asIntN(70, a), a < b ? a : -(2n ** 80n), BigInt(bits)].map(mod),
    ...[+(a < b), +(a <= b), +(a === b), a === 0n ? 0 : (a < 0n ? -a : a).toString(2).length, Number(b)],
  ],
  calls(x: bigint, k: bigint, i: number) {
    const first = innerOf(x, x);
    const second = innerOf(innerOf(first, -2n), innerOf(first, -2n));
    return [innerOf(second, -2n), second, mod((k ** 4n) ^ first), i + 2];
  },
  horner: (coefficients: bigint[], x: bigint) => coefficients.reduce((sum, c) => mod(sum * x - c), 0n),
  rows: (all) => ({
    rows: all.map(({ p, k, odd, tail }) => ({ sum: mod(p[0] * k - p[1]), flags: [odd], tail })),
    count: all.length,
  }),
  spike: (length: number, at: number, cut: number) => Array.from({ length }, (_, i) => (i === at && i < cut ? 9n : 0n)),
  cross: (p, k: number, q) => ({ u: mod(p.x * q.x - p.y), n: k, w: mod(p.y * q.x - p.x) }),
};

export const SOME_ROWS = [
  { p: [2n, -3n], k: -(P ** 2n) - 5n, odd: true, tail: Int16Array.of(-7, 300) },
  { p: [P, 4n], k: 6n, odd: false, tail: new Int16Array(0) },
  { p: [P - 1n, 1n], k: P + 2n, odd: true, tail: Int16Array.of(1) },
];

export const CALLS: readonly (readonly [keyof typeof PLAIN, ...unknown[]])[] = [
  ...[0n, 3n, 15n, -5n, P, -(3n ** 200n)].flatMap((a) => [1n, 3n, 14n].map((b) => ["operators", a, b, 5] as const)),
  ["calls", -4n, -(2n ** 100n) + 3n, 0],
  ["calls", 3n ** 55n, 6n, 40],
  ["horner", [], 5n],
  ["horner", [1n, -2n, P + 3n, 4n], 10n],
  ["rows", []],
  ["rows", SOME_ROWS],
  ["spike", 5, 3, 4],
  ["spike", 5, 3, 2],
  ["cross", { x: 2n, y: 3n }, 4, { x: 5n }],
];

/** In place of the front end, whatever the source. */
export const frontEnd = {
  readFormulas: () => ({ modulus: P, formulas: FORMULAS, skipped: [], reached: [] }),
  exportedFunctions: () => FORMULAS.map(({ name }) => name),
};
