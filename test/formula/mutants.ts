import { createHash } from "node:crypto";
import { verify } from "../../generator/index.js";
import { decodeWasm, encodeWat } from "../../generator/ir/wasm/codec.js";
import { pack, unpack } from "../../generator/ir/wasm/packing.js";
import { load } from "../support/modules.js";
import { expectLikeSource, withoutWasm } from "./compiled.js";
import { runSource } from "./front/run-source.js";
import { sampleCalls, sampleFor } from "./sample.js";

export interface Mutant {
  readonly kind: string;
  readonly shown: string;
  text(): Promise<string>;
}

export type Change = [kind: string, pattern: RegExp, change: (...groups: string[]) => string];

const plusOne = (x: string) => `${BigInt(x) + 1n}`;

const IN_KERNELS: Change[] = [
  ["kernel: flipped sign", / \+ /g, () => " - "],
  ["kernel: constant", /(?<=\* )\d+\b/g, plusOne],
  ["kernel: index", /(?<=\[)\d+(?=\])/g, (x) => `${Number(x) ^ 1}`],
  ["kernel: dropped carry", / \+ \w+High\w* \* DOWN_\d+/g, () => ""],
  ["kernel: dropped stage", /^ +product\$\d+\(.*;$/gm, () => ""],
  ["kernel: claim", /(?<=out ≡ [^\n]*) \+ /g, () => " − "],
];

export const IN_FORMULAS: Change[] = [
  ["swapped operands", /(?<=^ +[\w$]+\((?:\w+, )+)(\w+), (\w+)(?=\);)/gm, (_, x, y) => `${y}, ${x}`],
  ["swapped result", /(?<=^ +[\w$]+\()(\w+), (\w+)(?=[,)])/gm, (_, x, y) => `${y}, ${x}`],
  ["dropped statement", /^ +(?:[\w$]+\(.*\);|\w+ = .*;|break.*;).*$/gm, () => ""],
  ["reordered statements", /^( +[\w$]+(?:\(| = ).*;.*\n)( +[\w$]+(?:\(| = ).*;.*\n)/gm, (_, x, y) => y + x],
  ["other kernel", /(?<=^ +sum\$)\d+(?=\()/gm, (x) => `${Number(x) === 1 ? 2 : Number(x) - 1}`],
  ["number", /(?<=^(?! *(?:\/\/|\*|check)).*[ [(])\d+\b(?![^\n]*")/gm, plusOne],
  ["constant", /0x[0-9a-f]+(?=n)/g, plusOne],
  ["operator", /(?<=^(?! *\/\/).* = .*) (?:\+|\*|>>|&) /gm, () => " - "],
  ["comparison", /\bis(?:Below|Equal)\b/g, () => "isAtMost"],
  ["negated branch", /(?<=^ +if \()(.*)(?=\) \{)/gm, (x) => `(${x}) ^ 1`],
  ["unchecked", /\bint32(?=\()/g, () => ""],
  ["other field", /(?<=^ +(?:take|give).*\w\.)x\b/gm, () => "y"],
];

/** In the code that all formulas share, which has to be limbsmith's own. */
export const IN_HELPERS: Change[] = [
  ["helper: size", /(?<=new Int32Array\()[1-9]\d*/g, () => "1"],
  ["helper: number", /(?<=^ +(?!\*|throw|readonly|hex)\w[^"`\n]*[ [(])\d+\b/gm, plusOne],
  ["helper: operator", /(?<=^ +(?!\*|throw|readonly)\w[^"`\n]*) (?:\+|\*|\^|<|===) /gm, () => " - "],
  ["helper: dropped statement", /^ +(?:[\w$]+\(.*\);|\w+(?:\[.*\])? = .*;)$/gm, () => ""],
];

const IN_SOURCE: Change[] = [["quoted source", /(?<=^\/\/ \| {3,}.*) \+ /gm, () => " - "]];

const IN_BINARY: Change[] = [
  ["wasm kernel: flipped sign", /i64\.add/g, () => "i64.sub"],
  ["wasm kernel: constant", /(?<=i64\.const )-?\d+/g, plusOne],
  ["wasm kernel: unsigned shift", /i64\.shr_s/g, () => "i64.shr_u"],
  ["wasm kernel: offset", /(?<=i64\.(?:load|store) offset=)\d+/g, (x) => `${Number(x) - 8}`],
  ["wasm: address or number", /(?<=i32\.const )\d+/g, (x) => `${Number(x) < 64 ? Number(x) + 1 : Number(x) + 32}`],
  ["wasm: comparison", /i32\.(?:lt_s|eq)\b/g, () => "i32.le_s"],
  ["wasm: other variable", /(?<=local\.(?:get|set) )[1-9]\d*/g, (x) => `${Number(x) - 1}`],
  ["wasm: other branch", /(?<=br )[1-9]/g, (x) => `${Number(x) - 1}`],
  ["wasm: other callee", /(?<=call )\d+/g, plusOne],
  ["wasm: table entry", /(?<=\(data [^"]*")\\?\w+/g, () => "\\01"],
];

export function mutate(
  text: string,
  regions: RegExp,
  changes: Change[],
  finish: (text: string) => Promise<string>,
): Mutant[] {
  return [...text.matchAll(regions)].flatMap((region) =>
    changes.flatMap(([kind, pattern, change]) =>
      [...region[0].matchAll(pattern)].flatMap((match) => {
        const [start, next] = [region.index + match.index, change(...match)];
        const shown = `${kind}: ${text.slice(text.lastIndexOf("\n", start) + 1, start).trim()}«${match[0]} → ${next}»`;
        return next === match[0]
          ? []
          : { kind, shown, text: () => finish(text.slice(0, start) + next + text.slice(start + match[0].length)) };
      }),
    ),
  );
}

export const SHARED_CODE =
  /^\/\/ ── Running formulas ──[\s\S]*?(?=^const WASM_PLACES|^\/\/ ── (?:Binaries|Core program))/gm;

const BINARY = /(?<=const FORMULAS_ON_INT64_CODE = )"[^"]*"/;

/** Edits of all that `verify` claims to prove about formulas. A changed binary gets a digest to match. */
export async function mutantsOf(code: string): Promise<Mutant[]> {
  const same = async (text: string) => text;
  const literal = BINARY.exec(code)[0].replace(/[^\w+/]/g, "");
  const isPacked = !literal.startsWith("0061736d");
  const reseal = async (listing: string) => {
    const binary = await encodeWat(listing);
    const digest = createHash("sha256").update(binary).digest("hex");
    return code
      .replace(BINARY, `"${isPacked ? pack(binary).toString("base64").replaceAll("=", "") : binary.toString("hex")}"`)
      .replace(/(?<=int64, SHA-256: )\w+/, digest);
  };
  const listing = await decodeWasm(isPacked ? unpack(Buffer.from(literal, "base64")) : Buffer.from(literal, "hex"));
  return [
    ...mutate(
      code,
      /(?:^ \* out ≡ .*, on values\.\n.*\n.*\n)?^function (?:sum|product|reduce)\$[\s\S]*?^}/gm,
      IN_KERNELS,
      same,
    ),
    ...mutate(
      code,
      /── Formulas ──[\s\S]*?── Kernels of the formulas|const FORMULAS_ON_INT64: [^}]*/g,
      IN_FORMULAS,
      same,
    ),
    ...mutate(code, /^\/\/ ── Core program ──[\s\S]*?^\/\/ \| export /gm, IN_SOURCE, same),
    ...mutate(code, SHARED_CODE, IN_HELPERS, same),
    ...mutate(listing, /^ {2}\((?:func |data ).*(?:\n {3,}.*)*/gm, IN_BINARY, reseal),
  ];
}

/** Up to `count` mutants of each kind, evenly spread. */
export function sampled(mutants: readonly Mutant[], count: number): Mutant[] {
  return [...new Set(mutants.map(({ kind }) => kind))].flatMap((kind) => {
    const all = mutants.filter((mutant) => mutant.kind === kind);
    const step = Math.max(all.length / count, 1);
    return all.filter(
      (_, index) => Math.floor((index + step / 2) / step) !== Math.floor((index + 1 + step / 2) / step) || step === 1,
    );
  });
}

/** Verifies each mutant, and runs those that pass against the sample's source. */
export async function tryMutants(mutants: readonly Mutant[], modulus: bigint) {
  const outcome = { rejected: 0, equivalent: [], escaped: [] };
  const source = runSource(sampleFor(modulus));
  for (const mutant of mutants) {
    // An edit that does not assemble is no mutant.
    const text = await mutant.text().catch(() => undefined);
    if (text === undefined) continue;
    if (!(await verify(text)).ok) {
      outcome.rejected++;
      continue;
    }
    try {
      for (const module of [load(text).module, withoutWasm(text)]) {
        for (const [name, args] of sampleCalls(modulus)) expectLikeSource(module, source, name, args);
      }
      outcome.equivalent.push(mutant.shown);
    } catch {
      outcome.escaped.push(mutant.shown);
    }
  }
  return outcome;
}
