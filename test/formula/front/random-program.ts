import { Dice } from "./dice.js";
import { Expressions, type Names } from "./random-expressions.js";

export { reduced, runSource, sourcesOf } from "./run-source.js";

export interface RandomProgram {
  /** A formula file whose one export is `f`. */
  readonly source: string;
  /** Arguments for `f`, with which its source neither throws, leaves 32 bits nor indexes out of range. */
  makeArguments(seed: number): unknown[];
}

export interface RandomOptions {
  /** About how many statements `f` has at its top level. */
  readonly size?: number;
  /** Also shares arrays and objects by run-time choices, and changes them. The compiler may refuse such a program. */
  readonly tangled?: boolean;
}

type Kind = "residues" | "numbers" | "flags" | "rows" | "points";
type Result = (names: Names) => string;

class Statements extends Expressions {
  private count = 0;
  tangled = false;

  private declaration(names: Names): [string, Names] {
    const { dice } = this;
    const name = `v${this.count++}`;
    const kind = dice.pick<Kind>(["residues", "residues", "numbers", "flags", "rows", "rows", "points"]);
    const isVariable = dice.oneIn(2);
    // An alias names only what is never assigned, so that which array it is never depends on a run-time value.
    const shared = names[kind].filter((other) => names.mutable.includes(other) && !names.variables.includes(other));
    const value = !isVariable && shared.length > 0 && dice.oneIn(2) ? dice.pick(shared) : this.value(names, kind);
    const variables = isVariable ? [...names.variables, name] : names.variables;
    const mutable = kind === "rows" || kind === "points" ? [...names.mutable, name] : names.mutable;
    return [
      `${isVariable ? "let" : "const"} ${name} = ${value};`,
      { ...names, [kind]: [...names[kind], name], variables, mutable },
    ];
  }

  private value(names: Names, kind: Kind): string {
    const { dice } = this;
    const own = names[kind].filter((name) => names.mutable.includes(name));
    if (this.tangled && own.length > 0 && !dice.oneIn(3)) {
      return dice.either(
        () => dice.pick(own),
        () => dice.pick(own),
        () => `${this.flag(names, 0)} ? ${dice.pick(own)} : ${dice.pick(own)}`,
        () => `[${dice.pick(own)}, ${dice.pick(own)}][${this.index(names, 2)}]`,
      );
    }
    if (kind === "rows") return this.newRow(names);
    if (kind === "points") return this.newPoint(names);
    return kind === "residues" ? this.reduced(names) : kind === "numbers" ? this.number(names) : this.flag(names);
  }

  private assignment(names: Names): string {
    const { dice } = this;
    const kind = dice.pick<Kind>(["residues", "residues", "numbers", "flags", "rows", "rows", "points", "points"]);
    const variables = names[kind].filter((name) => names.variables.includes(name));
    const mutable = names[kind].filter((name) => names.mutable.includes(name));
    if (mutable.length > 0 && (variables.length === 0 || dice.oneIn(2))) {
      const place = kind === "rows" ? `[${this.index(names, 3)}]` : dice.pick([".x", ".y"]);
      return `${dice.pick(mutable)}${place} ${dice.pick(["=", "+=", "-="])} ${this.reduced(names)};`;
    }
    if (variables.length === 0) return `total = (total * 3n + ${this.residue(names)}) % P;`;
    const [one, another] = [dice.pick(variables), dice.pick(variables)];
    if (one !== another && dice.oneIn(3)) return `[${one}, ${another}] = [${another}, ${one}];`;
    return `${one} = ${this.value(names, kind)};`;
  }

  private loop(names: Names, depth: number, result: Result): string {
    const { dice } = this;
    const i = `i${this.count++}`;
    const body = (kind: Kind) =>
      this.block({ ...names, [kind]: [...names[kind], i], inLoop: true }, depth - 1, 1 + dice.below(3), result);
    return dice.either(
      () => `for (let ${i} = 0; ${i} < ${1 + dice.below(3)}; ${i}++) ${body("numbers")}`,
      () => `for (let ${i} = ${names.inLoop ? 2 : 33 + dice.below(4)}; ${i} >= 0; ${i}--) ${body("numbers")}`,
      () => `for (let ${i} = 0; ${i} < k.length; ${i} += 1) ${body("numbers")}`,
      () => `for (const ${i} of k) ${body("numbers")}`,
      () => `for (const ${i} of [...${this.row(names, 0)}]) ${body("residues")}`,
      () => `{ let ${i} = ${this.number(names, 1)} & 3; while (${i}-- > 0) ${body("numbers")} }`,
      () => `{ let ${i} = ${this.number(names, 0)} & 3; do ${body("numbers")} while (--${i} > 0); }`,
    );
  }

  private control(names: Names, depth: number, result: Result): string {
    const { dice } = this;
    const block = () => this.block(names, depth - 1, 1 + dice.below(2), result);
    const jump = () => (names.inLoop && !dice.oneIn(4) ? dice.pick(["break", "continue"]) : `return ${result(names)}`);
    return dice.either(
      () => `if (${this.flag(names)}) ${block()}`,
      () => `if (${this.flag(names)}) ${block()} else ${block()}`,
      () => `if (${this.flag(names, 1)} && ${this.flag(names, 0)}) { ${this.assignment(names)} ${jump()}; }`,
      () => this.loop(names, depth, result),
      () => this.loop(names, depth, result),
    );
  }

  block(outer: Names, depth: number, length: number, result: Result, returns = false): string {
    const lines: string[] = [];
    let names = outer;
    while (lines.length < length) {
      let line: string;
      if (this.dice.oneIn(4)) [line, names] = this.declaration(names);
      else line = depth > 0 && this.dice.oneIn(2) ? this.control(names, depth, result) : this.assignment(names);
      lines.push(line);
    }
    if (returns) lines.push(`return ${result(names)};`);
    return `{\n${lines.join("\n").replace(/^/gm, "  ")}\n}`;
  }
}

const PARAMETERS = "k: Uint8Array, digits: Int8Array";

/** A seeded program with expressions, loops, run-time branches and indexes, aliased arrays, objects and calls. */
export function randomProgram(
  seed: number,
  modulus: bigint,
  { size = 6, tangled = false }: RandomOptions = {},
): RandomProgram {
  const make = Object.assign(new Statements(new Dice(seed), modulus), { tangled });
  const constants = (count: number) => `[${Array.from({ length: count }, () => make.constant()).join(", ")}]`;
  const inHelper: Names = {
    residues: ["a", "total"],
    numbers: ["n"],
    flags: ["n > 2"],
    rows: ["row", "MATRIX[2]"],
    points: ["ORIGIN"],
    variables: ["a", "total"],
    mutable: ["row"],
    functions: [],
    inLoop: false,
  };
  const inExport: Names = {
    residues: ["a", "b", "total"],
    numbers: ["n", "m"],
    flags: ["flag"],
    rows: ["given", "r", "s", "t"],
    points: ["point", "p", "q"],
    variables: ["a", "m", "flag", "total", "r", "t", "p"],
    mutable: ["r", "s", "t", "p", "q"],
    functions: ["helper"],
    inLoop: false,
  };
  const helper = make.block(inHelper, 0, 2, (names) => `(total + ${make.residue(names, 1)}) % P`, true);
  const result: Result = (names) =>
    `{ value: total + ${make.residue(names)}, rows: [r, s, t], p, q, rest: [a, m, flag] as const }`;
  const source = `import { inv, mod, pow } from "limbsmith/formula";

const P = ${modulus}n;
const TABLE = ${constants(3)};
const MATRIX = [${constants(3)}, ${constants(3)}, ${constants(3)}];
const STEPS = [3, -1, 0, 200, 2];
const ORIGIN = { x: ${make.constant()}, y: ${make.constant()} };

interface Point { x: bigint; y: bigint }

const turn = (u: Point, v: Point): Point => ({ x: (u.x * v.x - u.y * v.y) % P, y: (u.x * v.y + u.y * v.x) % P });

function mix(row: readonly bigint[]): bigint[] {
  const next = [0n, 0n, 0n];
  for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) next[i] += MATRIX[i][j] * row[j];
  return next.map((item) => item % P);
}

function helper(row: bigint[], a: bigint, n: number, ${PARAMETERS}): bigint {
  let total = 1n;
  if (n === ${make.dice.below(4)}) return row[${make.dice.below(3)}] % P;
${helper.slice(2)}

export function f(a: bigint, b: bigint, given: [bigint, bigint, bigint], point: Point, n: number, flag: boolean, ${PARAMETERS}) {
  let [total, m, r, t, p] = [0n, n + 1, [...given], [a, 1n, b], { ...point }];
  const [s, q] = [[b, a, 2n], { x: b, y: a }];
${make.block(inExport, 2, size, result, true).slice(2)}
`;
  const makeArguments = (argumentSeed: number) => {
    const dice = new Dice(argumentSeed * 7919 + seed);
    const integer = () => dice.integer(modulus);
    const bytes = (length: number) => Array.from({ length }, () => dice.pick([0, 1, 127, 128, 255, dice.below(256)]));
    const n = dice.oneIn(4) ? dice.below(2000) - 1000 : dice.below(6) - 1;
    const [k, digits] = [Uint8Array.from(bytes(dice.below(4))), Int8Array.from(bytes(4))];
    return [
      integer(),
      integer(),
      [integer(), integer(), integer()],
      { x: integer(), y: integer() },
      n,
      dice.oneIn(2),
      k,
      digits,
    ];
  };
  return { source, makeArguments };
}
