import { Dice } from "./dice.js";
import { IntegerExpressions, type Vocabulary } from "./integer-expressions.js";
import type { RandomProgram } from "./random-program.js";

/** What a program has besides exact integers, reductions and `throw`. */
export type Flavour = "integers" | "calls" | "arrays" | "records" | "procedures";

export const FLAVOURS: readonly Flavour[] = ["integers", "calls", "arrays", "records", "procedures"];

type Kind = "bigints" | "numbers" | "lists" | "records" | "typed" | "points";
type Result = (names: Vocabulary) => string;

class Statements extends IntegerExpressions {
  private count = 0;
  kinds: Kind[] = ["bigints", "bigints", "bigints", "numbers"];
  /** Large functions that change the arrays and the object that they are given. They are called as statements. */
  procedures: string[] = [];

  private point(names: Vocabulary): string {
    const { dice } = this;
    const records = dice.pick(names.records);
    const made = `{ x: ${this.bounded(names, 1)}, y: ${this.bounded(names, 0)} }`;
    const isOwn = names.mutable.includes(records);
    return isOwn && dice.oneIn(2)
      ? `(${records}.length > 0 ? ${records}[${this.index(names, records)}] : ${made})`
      : made;
  }

  /** An array that code may change. It may be another name for one that the code has. */
  private array(names: Vocabulary, kind: "lists" | "records"): string {
    const { dice } = this;
    const [from, list] = [dice.pick(names[kind]), dice.pick(names.lists)];
    const withItem = { ...names, bigints: [...names.bigints, "x", "x"], numbers: [...names.numbers, "i"], lists: [] };
    const item = kind === "lists" ? this.bounded(withItem, 1) : `({ x, y: ${this.bounded(withItem, 1)} })`;
    const own = names[kind].filter((name) => names.mutable.includes(name));
    const fresh = [
      () => `${list}.map((x, i) => ${item})`,
      () => `Array.from({ length: ${this.number(names, 0)} & 3 }, (_, i) => { const x = BigInt(i); return ${item}; })`,
      () => "[]",
    ];
    const copies = [
      () =>
        dice.pick([
          `[...${from}]`,
          `${from}.slice()`,
          `${from}.slice(1)`,
          `${from}.slice(0, ${this.number(names, 0)})`,
        ]),
      () => `${from}.concat(${dice.pick(kind === "lists" ? names.lists : own)}).slice(-6)`,
      () => `${from}.filter((_, i) => ((i + ${this.number(names, 0)}) & 1) === 0)`,
    ];
    return dice.either(
      ...fresh,
      ...(kind === "lists" || own.includes(from) ? copies : []),
      ...(kind === "lists"
        ? [() => `new Array<bigint>(${this.number(names, 0)} & 3).fill(${this.bigint(names, 0)})`]
        : []),
      ...(own.length > 0
        ? [() => dice.pick(own), () => `(${this.flag(names, 0)} ? ${dice.pick(own)} : ${dice.pick(own)})`]
        : []),
    );
  }

  private value(names: Vocabulary, kind: Kind): string {
    const { dice } = this;
    if (kind === "bigints") return names.inLoop || dice.oneIn(2) ? this.bounded(names) : this.bigint(names);
    if (kind === "numbers") return this.number(names);
    if (kind === "points") return this.point(names);
    if (kind !== "typed") return this.array(names, kind);
    return `new ${dice.pick(["Uint8Array", "Int8Array", "Int32Array", "Uint16Array"])}(${this.number(names, 0)} & 3)`;
  }

  private change(names: Vocabulary): string {
    const { dice } = this;
    if (this.procedures.length > 0 && dice.oneIn(2)) {
      const shared = [names.lists, names.records, names.points].map((all) =>
        dice.pick(all.filter((name) => names.mutable.includes(name))),
      );
      return `total = ${dice.pick(this.procedures)}(${this.bigint(names, 0)}, total, ${this.number(names, 0)}, ${shared.join(", ")}) % P;`;
    }
    const kind = dice.pick(this.kinds);
    const own = names[kind].filter((name) => names.mutable.includes(name));
    if (own.length === 0) return `total = ${this.bounded(names)};`;
    const name = dice.pick(own);
    if (kind === "bigints" || kind === "numbers") return `${name} = ${this.value(names, kind)};`;
    if (kind === "points") return `${name}.${dice.pick(["x", "y"])} = ${this.bounded(names, 1)};`;
    const store = (place: string, value: string) =>
      `if (${name}.length > 0) ${name}[${this.index(names, name)}]${place} = ${value};`;
    if (kind === "typed") return store("", `${this.number(names)} * 91`);
    const item = () =>
      kind === "lists"
        ? this.bounded(names, 1)
        : dice.either(() => this.point(names), ...names.points.map((point) => () => point));
    return dice.either(
      () => store("", item()),
      () => store(kind === "lists" ? "" : ".x", this.bounded(names, 1)),
      () => `if (${name}.length < 9) ${name}.${dice.pick(["push", "push", "unshift"])}(${item()});`,
      () =>
        `if (${name}.length > 0) total = (total + ${name}.${dice.pick(["pop", "shift"])}()!${kind === "lists" ? "" : ".y"}) % P;`,
      () =>
        dice.pick([
          `${name}.reverse();`,
          `${name}.fill(${item()}, ${dice.below(2)});`,
          `${name} = ${this.array(names, kind)};`,
        ]),
    );
  }

  private control(names: Vocabulary, depth: number, result: Result): string {
    const { dice } = this;
    const i = `i${this.count++}`;
    const block = (more: Partial<Vocabulary> = {}) =>
      this.block({ ...names, ...more }, depth - 1, 1 + dice.below(2), result);
    const body = (kind: Kind) => block({ [kind]: [...names[kind], i], inLoop: true });
    const x = dice.pick(names.bigints);
    const error = `new ${dice.pick(["Error", "RangeError", "TypeError"])}("check ${i}")`;
    return dice.either(
      () => `if (${this.flag(names)}) ${block()}`,
      () => `if (${this.flag(names)}) ${block()} else ${block()}`,
      () => `if (${this.flag(names)} && ${this.flag(names, 0)}) throw ${error};`,
      () => `if (${dice.pick([`${x} < 0n || ${x} >= P`, `${x} < 0n`, `${x} >= P`, `${x} === 0n`])}) throw ${error};`,
      () => `if (${this.flag(names)}) ${names.inLoop ? dice.pick(["break", "continue"]) : `return ${result(names)}`};`,
      () =>
        dice.either(
          () => `for (let ${i} = 0n; ${i} < (${x} % 4n); ${i}++) ${body("bigints")}`,
          () => `for (let ${i} = ${x} % 50n; ${i} ${dice.pick(["> 0n; ", "!== 0n; "])}${i} /= 4n) ${body("bigints")}`,
          () => `for (let ${i} = mod(${x}, P) & 15n; ${i} > 0n; ${i} >>= 1n) ${body("bigints")}`,
          () =>
            `for (let ${i} = 0; ${i} < ${dice.pick(["2", "(n & 3)", names.inLoop ? "3" : "34"])}; ${i}++) ${body("numbers")}`,
        ),
      ...names.lists
        .slice(-2)
        .map((list) => () => `for (const ${i} of ${list}${list === "xs" ? "" : ".slice(0, 4)"}) ${body("bigints")}`),
    );
  }

  block(outer: Vocabulary, depth: number, length: number, result: Result, last?: Result): string {
    const { dice } = this;
    const lines: string[] = [];
    let names = outer;
    while (lines.length < length) {
      if (dice.oneIn(3)) {
        const [name, kind] = [`v${this.count++}`, dice.pick(this.kinds)];
        lines.push(`let ${name} = ${this.value(names, kind)};`);
        names = { ...names, [kind]: [...names[kind], name, name], mutable: [...names.mutable, name] };
      } else lines.push(depth > 0 && dice.oneIn(2) ? this.control(names, depth, result) : this.change(names));
    }
    if (last) lines.push(last(names));
    return `{\n${lines.join("\n").replace(/^/gm, "  ")}\n}`;
  }
}

const NOTHING = { lists: [], records: [], typed: [], points: [], functions: [], inLoop: false };

/** A function that is large enough to be compiled once. */
function routine(make: Statements, name: string, functions: readonly string[]): string {
  const names = { ...NOTHING, bigints: ["a", "b", "total"], numbers: ["n"], mutable: ["a", "total"], functions };
  const result: Result = (inner) =>
    make.dice.oneIn(2) ? make.bounded(inner, 1) : make.bigint({ ...inner, functions: [] }, 1);
  const body = make.block(
    names,
    1,
    2,
    result,
    (inner) => `return ${make.dice.pick(["total", `total + ${result(inner)}`])};`,
  );
  return `function ${name}(a: bigint, b: bigint, n: number): bigint {\n  let total = stir(a, b);\n${body.slice(2)}\n`;
}

function procedure(make: Statements, name: string): string {
  const scalars = { ...NOTHING, bigints: ["a", "b", "total"], numbers: ["n"] };
  const names = { ...scalars, lists: ["ys"], records: ["qs"], points: ["o"], mutable: ["a", "total", "ys", "qs", "o"] };
  const body = make.block(
    names,
    1,
    3,
    (inner) => make.bounded(inner, 1),
    (inner) => `return total + ${make.bounded(inner, 1)};`,
  );
  make.procedures.push(name);
  return `function ${name}(a: bigint, b: bigint, n: number, ys: bigint[], qs: Point[], o: Point): bigint {\n  let total = stir(a, b);\n${body.slice(2)}\n`;
}

/** A seeded program in the style of a library: integers, reductions, checks that throw, calls and growing arrays. */
export function libraryProgram(seed: number, modulus: bigint, flavour: Flavour, size = 4): RandomProgram {
  const make = new Statements(new Dice(seed), modulus);
  const routines = flavour === "calls" ? [routine(make, "g", []), routine(make, "h", ["g"])] : [];
  const [hasLists, hasRecords] = [FLAVOURS.indexOf(flavour) >= 2, FLAVOURS.indexOf(flavour) >= 3];
  if (hasLists)
    make.kinds = hasRecords
      ? ["bigints", "records", "records", "points", "lists"]
      : ["bigints", "lists", "lists", "lists", "typed", "numbers"];
  if (flavour === "procedures") routines.push(procedure(make, "u"), procedure(make, "w"));
  const names: Vocabulary = {
    ...NOTHING,
    bigints: ["a", "b", "r", "s", "total"],
    numbers: ["n"],
    lists: hasLists ? ["xs", "ys"] : [],
    records: hasRecords ? ["ps", "qs"] : [],
    mutable: ["a", "r", "total", "ys", "qs", "o"],
    points: hasRecords ? ["o"] : [],
    functions: flavour === "calls" ? ["g", "h"] : [],
  };
  // An integer shows whether a value is the source's, and a residue only whether it is congruent.
  const result: Result = (inner) =>
    `{ total, value: ${make.bigint(inner, 1)}, flag: ${make.flag(inner, make.dice.below(2))}${hasLists ? ", ys" : ""}${hasRecords ? ", qs, o" : ""} }`;
  const source = `import { inv, mod, pow } from "limbsmith/formula";
const P = ${modulus}n;
const ZERO = BigInt(0);
const field = { p: P };
interface Point { x: bigint; y: bigint }
const reduce1 = (x: bigint) => { const r = x % P; return r < ZERO ? r + field.p : r; };
const reduce2 = (x: bigint) => { const r = x % P; if (r >= 0) return r; return P + r; };
const reduce3 = (x: bigint) => ((x %= P) >= 0n ? x : P + x);
${routines.length > 0 ? `const stir = (x: bigint, y: bigint) => { ${"x = (x * y + 1n) % P; y = (y * y - x) % P; ".repeat(24)}return x; };` : ""}
${routines.join("")}
export function f(a: bigint, b: bigint, n: number${hasLists ? ", xs: bigint[]" : ""}${hasRecords ? ", ps: Point[]" : ""}) {
  let total = 1n;
  let r = ${make.dice.pick(["mod(a * b, P)", "mod(a, P)", "(a * b) % P"])};
  const s = ${make.dice.pick(["reduce1(b)", "mod(a + b, P)", "b % P"])};
${hasLists ? `  let ys = ${make.dice.pick(["[...xs]", "xs.map((x) => mod(x, P))", "[r, s]"])};\n` : ""}\
${hasRecords ? "  let qs = ps.map((p) => ({ x: p.x, y: p.y }));\n  const o = { x: r, y: 1n };\n" : ""}\
${make.block(names, 2, size, result, (inner) => `return ${result(inner)};`).slice(2)}
`;
  const makeArguments = (argumentSeed: number) => {
    const dice = new Dice(argumentSeed * 7919 + seed);
    const integer = () => (dice.oneIn(8) ? dice.integer(modulus) * (modulus << 70n) - 1n : dice.integer(modulus));
    const list = <Item>(item: () => Item) => Array.from({ length: dice.below(5) }, item);
    const a = integer();
    const all = [
      a,
      dice.oneIn(8) ? dice.pick([a, -a, modulus - a]) : integer(),
      dice.below(7) - 1,
      list(integer),
      list(() => ({ x: integer(), y: integer() })),
    ];
    return all.slice(0, 3 + Number(hasLists) + Number(hasRecords));
  };
  return { source, makeArguments };
}
