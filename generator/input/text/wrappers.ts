import { MAX_NESTING } from "../limits.js";

/** What the calls round a number say about it. */
export interface Wrapped {
  readonly text: string;
  /** The index of `text` in the whole call. */
  readonly offset: number;
  /** "reversed" is hex with the least significant byte first. */
  readonly radix?: "hex" | "reversed" | "decimal" | undefined;
  /** The call makes the integers modulo the number, or the finite field of that size. */
  readonly makes?: "ring" | "field" | undefined;
}

/** The functions, by the end of their names, that are known to leave a number as it is. Any other may change it. */
const CALLS: readonly (readonly [RegExp, Pick<Wrapped, "radix" | "makes">])[] = [
  [/(?:^|\.)(?:GF|FiniteField|GaloisField)$/, { makes: "field" }],
  [/(?:^|\.)(?:Zmod|Integers|IntegerModRing|Field|PrimeField|F1Field|ZqField)$|^BN\.(?:red|mont)$/, { makes: "ring" }],
  [/(?:^|[.:])(?:from_be_hex|from_hex|from_hex_str|fromHex|hexToNumber|hexToBigInt)$/, { radix: "hex" }],
  [/::from_le_hex$/, { radix: "reversed" }],
  [/^(?:BigInt|bigInt|BigInteger|BigNumber|BN|int|ZZ|Integer|mpz|(?:BigInt|MontFp|uint)!)$/, {}],
  [/\.(?:BigInt|Integer|mpz|NewInt)$|(?:^|\.)Scalar\.(?:e|fromString)$|^Big\w+\.(?:from|valueOf|Parse)$/, {}],
  [
    /^(?:\w+::)*(?:Big\w+|Integer|[UI]\d+|Uint|Odd|NonZero)(?:::<.*>)?::(?:new|from|from_(?:u\d+|str|dec_str|str_vartime))$/,
    {},
  ],
];

const CALLEE = /^\s*(?:new\s+)?((?:\w+\([\w.]*\)\.)?[\w.:<>]{1,80}!?)\s?\(/;
/** What ends a statement, or only changes a type. */
const TAIL = /(?:[;,.?]|\.(?:unwrap|into|parse(?:::<\w+>)?)\(\)|\.expect\("[^"]*"\)|\sas (?:const|bigint|u\d+))$/;
/** The macros of crypto-bigint, whose third argument is the modulus in hex. */
const MODULUS_MACRO = /(?:^|::)(?:impl_modulus|const_(?:prime_)?monty_params)!$/;

function withoutTail(text: string): string {
  let rest = text.trimEnd();
  for (let count = 0; count < 8; count++) {
    const tail = TAIL.exec(rest.slice(-120))?.[0] ?? "";
    rest = rest.slice(0, rest.length - tail.length).trimEnd();
  }
  return rest;
}

/** The arguments of a call that opens before `start`, if it closes at the end of the text. */
function argumentsOf(text: string, start: number): { text: string; offset: number }[] | undefined {
  const pieces: { text: string; offset: number }[] = [];
  let [depth, offset] = [0, start];
  for (const { 0: token, index } of text.slice(start).matchAll(/"[^"]*"|'[^']*'|[()[\]{},]/g)) {
    const at = start + index;
    if (depth === 0 && (token === "," || token === ")")) {
      pieces.push({ text: text.slice(offset, at), offset });
      offset = at + 1;
      if (token === ")") return offset === text.length ? pieces.filter((piece) => piece.text.trim() !== "") : undefined;
    } else if (/^[([{]/.test(token)) depth++;
    else if (/^[)\]}]/.test(token)) depth--;
  }
  return undefined;
}

/** The number in one call, if the call is known to leave it as it is. */
function unwrapCall(text: string): Wrapped | undefined {
  const [opening, callee = ""] = CALLEE.exec(text) ?? [];
  const [first, ...others] = (opening === undefined ? undefined : argumentsOf(text, opening.length)) ?? [];
  if (first === undefined) return undefined;
  if (MODULUS_MACRO.test(callee)) return others[1] && { ...others[1], radix: "hex", makes: "ring" };
  const rest = others.map((other) => other.text.trim()).join();
  // Whatever takes a string and a radix reads a number.
  const [, bytesMark] = /^(\s*b?)["'`]/.exec(first.text) ?? [];
  if (bytesMark !== undefined && /^(?:0|10|16|["']hex["'])$/.test(rest)) {
    const radix = rest === "0" ? undefined : rest === "10" ? "decimal" : "hex";
    return { text: first.text.slice(bytesMark.length), offset: first.offset + bytesMark.length, radix };
  }
  const meaning = CALLS.find(([pattern]) => pattern.test(callee))?.[1];
  // A field may be given a name or options. A second number could be a degree.
  const isPlain = others.every((other) => meaning?.makes !== undefined && /^\s*["'{]/.test(other.text));
  return meaning && isPlain ? { ...first, ...meaning } : undefined;
}

/** What is inside `GF(…)`, `U256::from_be_hex(…)`, `new BN(…, 16)` and their like; undefined for any other text. */
export function unwrap(text: string): Wrapped | undefined {
  let result: Wrapped = { text: withoutTail(text), offset: 0 };
  let changed = /\w/.test(text.slice(result.text.length));
  for (let depth = 0; depth < MAX_NESTING && result.radix === undefined; depth++) {
    const inner = unwrapCall(withoutTail(result.text));
    if (inner === undefined) break;
    result = { ...inner, offset: result.offset + inner.offset, makes: result.makes ?? inner.makes };
    changed = true;
  }
  return changed ? result : undefined;
}
