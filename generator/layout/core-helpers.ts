import type { Primitive } from "../formula/primitives.js";

/** An entry of an array is a list of residues, one of integers and one of exacts. */
const PRIMITIVE_HELPERS: Readonly<Record<Primitive, string>> = {
  exactAdd: "(a, b) => a + b",
  exactSubtract: "(a, b) => a - b",
  exactMultiply: "(a, b) => a * b",
  exactDivide: "(a, b) => a / b",
  exactRemainder: "(a, b) => a % b",
  exactPower: "(a, b) => a ** b",
  exactAnd: "(a, b) => a & b",
  exactOr: "(a, b) => a | b",
  exactXor: "(a, b) => a ^ b",
  exactShiftLeft: "(a, b) => a << b",
  exactShiftRight: "(a, b) => a >> b",
  exactBelow: "(a, b) => Number(a < b)",
  exactAtMost: "(a, b) => Number(a <= b)",
  exactEqual: "(a, b) => Number(a === b)",
  exactAsUintN: "(n, a) => BigInt.asUintN(n, a)",
  exactAsIntN: "(n, a) => BigInt.asIntN(n, a)",
  exactBitLength: "(a) => (a === 0n ? 0 : (a < 0n ? -a : a).toString(2).length)",
  exactCopy: "(a) => a",
  exactChoose: "(flag, a, b) => (flag ? b : a)",
  exactOfInteger: "(n) => BigInt(n)",
  integerOfExact: "(a) => int(Number(a))",
  exactOfResidue: "(x) => x",
  residueOfExact: "(a) => mod(a)",
  newArray: "(n) => ARRAYS.push(new Array(n)) - 1",
  arrayLength: "(h) => ARRAYS[h].length",
  resizeArray: "(h, n) => { ARRAYS[h].length = n; }",
  loadResidue: "(h, i, field) => entryOf(h, i)[0][field] ?? 0n",
  loadInteger: "(h, i, field) => entryOf(h, i)[1][field] ?? 0",
  loadExact: "(h, i, field) => entryOf(h, i)[2][field] ?? 0n",
  storeResidue: "(h, i, field, x) => { entryOf(h, i)[0][field] = x; }",
  storeInteger: "(h, i, field, n) => { entryOf(h, i)[1][field] = n; }",
  storeExact: "(h, i, field, a) => { entryOf(h, i)[2][field] = a; }",
  markArrays: "() => ARRAYS.length",
  releaseArrays: "(mark) => { ARRAYS.length = mark; }",
};

/** A type takes a value apart into its leaves, and puts it together again. `sorts` has a number for each leaf. */
const TYPE_HELPERS = {
  residue: "{ sorts: [0], split: (x) => [mod(x)], join: (next) => next() }",
  number: "{ sorts: [1], split: (n) => [int(n)], join: (next) => next() }",
  boolean: "{ sorts: [1], split: (flag) => [Number(flag)], join: (next) => next() !== 0 }",
  exact: "{ sorts: [2], split: (a) => [a], join: (next) => next() }",
  unsignedBytes: "{ sorts: [3], split: (k) => [k] }",
  signedBytes: "{ sorts: [3], split: (k) => [k] }",
  object: `(...fields) => ({
  sorts: fields.flatMap(([, type]) => type.sorts),
  split: (value) => fields.flatMap(([key, type]) => type.split(value[key])),
  join: (next) => Object.fromEntries(fields.map(([key, type]) => [key, type.join(next)])),
})`,
  tuple: "(...items) => ({ ...object(...items.entries()), join: (next) => items.map((type) => type.join(next)) })",
  list: "(...items) => tuple(...items)",
  array: `(kind, widths, item, fields) => ({
  sorts: [1],
  split(values) {
    const h = newArray(values.length);
    values.forEach((x, i) => item.split(x).forEach((leaf, j) => { entryOf(h, i)[item.sorts[j]][fields[j]] = leaf; }));
    return [h];
  },
  join(next) {
    const [h, loads] = [next(), item.sorts.map((sort) => [loadResidue, loadInteger, loadExact][sort])];
    return kind.from(ARRAYS[h], (_, i) => give(item, fields.map((field, j) => loads[j](h, i, field))));
  },
})`,
  take: "(type, value) => type.split(value)",
  give: "(type, leaves) => { let i = 0; return type.join(() => leaves[i++]); }",
};

const DEFINITIONS = {
  mod: "(x) => ((x % P) + P) % P",
  isZero: "(x) => Number(mod(x) === 0n)",
  inv: `(x) => {
  let [a, u, b, v] = [P, 0n, mod(x), 1n];
  while (b !== 0n) [a, u, b, v] = [b, v, a % b, u - (a / b) * v];
  return a === 1n ? mod(u) : 0n;
}`,
  pow: '(x, e) => [...e.toString(2)].reduce((y, bit) => mod(y * y * (bit === "1" ? x : 1n)), 1n)',
  outOfRange: "(message) => { throw new RangeError(message); }",
  int: '(n) => ((n | 0) === Number(n) ? n | 0 : outOfRange(n + " is not a 32-bit integer"))',
  floorDiv: "(a, b) => int(Math.floor(a / b))",
  truncDiv: "(a, b) => int(Math.trunc(a / b))",
  within: '(i, n) => (i >= 0 && i < n ? i : outOfRange("index " + i + " is out of range for a length of " + n))',
  byteOf: "(k, i) => k[within(i, k.length)]",
  ARRAYS: "[[]]",
  entryOf: "(h, i) => (ARRAYS[h][within(i, ARRAYS[h].length)] ??= [[], [], []])",
  ...PRIMITIVE_HELPERS,
  ...TYPE_HELPERS,
};

/** The declarations that make a printed core program run, by name. They are part of module format 3. */
export const CORE_HELPERS: ReadonlyMap<string, string> = new Map(
  Object.entries(DEFINITIONS).map(([name, value]) => [name, `const ${name} = ${value};`]),
);

/** The line between a program and its helpers. */
export const HELPERS_HEADING = "// What the program is written with";

/** The helpers that a program needs, directly or not, as the text that ends it. */
export function helpersFor(mentioned: ReadonlySet<string>): string {
  const needed = new Set([...CORE_HELPERS.keys()].filter((name) => mentioned.has(name)));
  for (const name of needed) {
    for (const word of CORE_HELPERS.get(name)?.match(/\w+/g) ?? []) if (CORE_HELPERS.has(word)) needed.add(word);
  }
  return [HELPERS_HEADING, ...[...CORE_HELPERS].flatMap(([name, text]) => (needed.has(name) ? text : []))].join("\n");
}
