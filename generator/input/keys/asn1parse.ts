import { InputError } from "../../common/errors.js";
import { type Candidate, found } from "../candidates.js";
import { presetsOfCurve } from "../preset-names.js";
import { curveKey, explicitCurve } from "./curves.js";
import { derCandidates, encryptedKey, integerListCandidates } from "./der.js";

/** One line, and any lines of hex that its value was wrapped onto. */
const LINE = /^[ \t]*(\d+):d=(\d+) +hl=(\d+) +l= *(\d+) +(prim|cons):(.*(?:\n[ \t]*[\dA-F]+[ \t]*$)*)/gm;

interface Item {
  readonly offset: number;
  readonly depth: number;
  /** Where the next item starts, and where this one ends with all that it holds. */
  readonly next: number;
  readonly end: number;
  readonly length: number;
  readonly type: string;
  readonly value: string;
}

function itemOf([, offset, depth, header, length, kind, rest = ""]: RegExpMatchArray): Item {
  const [type = "", ...value] = rest.split(":");
  const start = Number(offset) + Number(header);
  const end = start + Number(length);
  return {
    offset: Number(offset),
    depth: Number(depth),
    next: kind === "cons" ? start : end,
    end,
    length: Number(length),
    type: type.trim(),
    value: value.join(":").trim(),
  };
}

function incomplete(): InputError {
  return new InputError(
    "The asn1parse output is damaged or cut short: its offsets and lengths do not add up.",
    "Copy the whole output, or give the PEM file itself.",
  );
}

/** The hex of an item, which is as long as its line announces, but for an integer's leading zero byte. */
function hexOf(item: Item | undefined): string {
  const hex = item?.value.replace(/\s/g, "") ?? "";
  if (item && /^[\dA-F]+$/i.test(hex) && [item.length, item.length - 1].includes(hex.length / 2)) return hex;
  throw incomplete();
}

function integerOf(item: Item | undefined): bigint {
  if (item?.type !== "INTEGER") throw incomplete();
  // Some encoders leave out the zero byte before a high bit, and openssl then sees a negative number.
  if (!item.value.startsWith("-")) return BigInt(`0x${hexOf(item)}`);
  return BigInt.asUintN(8 * item.length, -BigInt(`0x${hexOf({ ...item, value: item.value.slice(1) })}`));
}

/** The moduli that follow the name of an algorithm. */
function algorithmCandidates(name: Item, after: readonly Item[]): Candidate[] {
  if (/^PBES2|^pbeWith/.test(name.value)) throw encryptedKey();
  if (/^(?:dhKeyAgreement|X9\.42 DH|dsaEncryption)$/.test(name.value)) {
    return [found("p", integerOf(after[1]), "the prime in asn1parse output")];
  }
  if (name.value === "prime-field") {
    const order = after.find(({ type, depth }) => type === "INTEGER" && depth === name.depth - 1);
    return explicitCurve(integerOf(after[0]), integerOf(order));
  }
  if (presetsOfCurve(name.value).length > 0) return [curveKey(name.value)];
  const key = /^rsa(?:Encryption|ssaPss)$/.test(name.value) ? after.find(({ depth }) => depth < name.depth) : undefined;
  if (key?.type.endsWith("[HEX DUMP]")) return derCandidates(Buffer.from(hexOf(key), "hex"));
  if (key?.type !== "BIT STRING") return [];
  throw new InputError(
    "The asn1parse output does not show the modulus, which is inside a BIT STRING.",
    `Add -strparse ${key.offset} to the command, or give the PEM file itself.`,
  );
}

/** The moduli in what `openssl asn1parse` prints; undefined for any other text. No private field is ever offered. */
export function asn1parseCandidates(text: string): Candidate[] | undefined {
  const items = [...text.matchAll(LINE)].map(itemOf);
  const [root, ...inner] = items;
  if (root === undefined) return undefined;
  // A number is known by its place, so after a lost line a private one could pass for the modulus.
  if (root.depth !== 0 || items.some(({ next }, i) => next !== (items[i + 1]?.offset ?? root.end))) throw incomplete();
  if (inner.some(({ depth }) => depth === 0)) throw incomplete();
  const members = inner.filter(({ depth }) => depth === 1);
  const candidates =
    integerListCandidates(members.map((item) => (item.type === "INTEGER" ? integerOf(item) : undefined))) ??
    items.flatMap((item, i) => (item.type === "OBJECT" ? algorithmCandidates(item, items.slice(i + 1, i + 24)) : []));
  if (candidates.length > 0) return candidates;
  throw new InputError(
    "The asn1parse output is not of a key, a certificate or parameters with an integer modulus.",
    "Give the PEM or DER file itself.",
  );
}
