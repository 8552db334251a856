import type { Node } from "jsonc-parser";
import { InputError } from "../../common/errors.js";
import { fromBigEndian } from "../../common/integers.js";
import type { Candidate } from "../candidates.js";
import { parseJson, propertiesOf, sourceOf } from "../json.js";
import { checkTextLength } from "../text/listing.js";
import { counted, offered, roleOf } from "../text/roles.js";
import { TextError } from "../text/text-error.js";
import { readValue } from "../text/value.js";
import { curveKey } from "./curves.js";

function stringAt(object: Node, key: string): string | undefined {
  const [first, second] = propertiesOf(object).filter(({ name }) => name === key);
  if (second) throw new TextError(second.key.offset, `The JWK has "${key}" twice.`);
  return first?.value.type === "string" ? first.value.value : undefined;
}

/** Every object with a key type: a JWK, the members of a key set, or keys inside other JSON. */
function keysIn(node: Node): Node[] {
  return stringAt(node, "kty") === undefined ? (node.children ?? []).flatMap(keysIn) : [node];
}

/** Node's decoder drops whatever does not make a whole byte, so a text that lost its end would pass for another number. */
function rsaModulus(n: string | undefined): bigint {
  if (n === undefined || !/^[\w+/-]+={0,2}$/.test(n)) {
    throw new InputError('The RSA JWK has no valid "n": it must be a base64url string.');
  }
  const damaged = (sign: string): InputError =>
    new InputError(`The "n" of the RSA JWK is damaged or cut short: ${sign}.`, "Copy or export the key again.");
  const digits = n.replace(/=+$/, "").replaceAll("+", "-").replaceAll("/", "_");
  if (digits.length % 4 === 1 || (n.endsWith("=") && n.length % 4 !== 0)) {
    throw damaged(`no base64 text of this form is ${n.length} characters long`);
  }
  const bytes = Buffer.from(digits, "base64url");
  if (bytes.toString("base64url") !== digits) throw damaged("its base64 stops in the middle of a byte");
  const value = fromBigEndian(bytes);
  if (value % 2n === 0n) throw damaged("its base64 gives an even number, which no RSA modulus is");
  return value;
}

function keyCandidate(key: Node): Candidate {
  const [type, curve, n, id] = ["kty", "crv", "n", "kid"].map((name) => stringAt(key, name));
  if (curve !== undefined) return curveKey(curve);
  return {
    name: id !== undefined && /^[\w.:@-]{1,64}$/.test(id) ? id : "n",
    read() {
      if (type !== "RSA") throw new InputError("The JWK is not an RSA key, so it holds no modulus.");
      return { value: rsaModulus(n), form: "the modulus of an RSA JWK" };
    },
  };
}

/** The members of a plain object, such as { "p": "0x…", "g": 2 }. A number is read from its digits, so it is exact. */
function memberCandidates(object: Node, text: string): Candidate[] {
  checkTextLength(text);
  const members = (wanted: (name: string, value: Node) => boolean): Candidate[] =>
    propertiesOf(object)
      .filter(({ name, value }) => wanted(name, value))
      .map(({ name, value }) => ({
        name: /^\w{1,24}$/.test(name) ? name : "a member",
        role: roleOf(name),
        read: () =>
          readValue(sourceOf(value, text), { offset: value.offset, labelled: true, radix: undefined, typed: false }),
      }));
  const numbers = members(
    (_, { type, value }) => type === "number" || (type === "string" && /^[\d(]|^[\da-f]{8}/i.test(value)),
  );
  const lists = members((name, { type }) => type === "array" && roleOf(name) === "modulus");
  const first = new Set(counted(numbers));
  return offered([...first], [...numbers.filter((member) => !first.has(member)), ...lists]);
}

/** The moduli of a JWK, a key set or a JSON object; undefined for any other text. */
export function jsonCandidates(text: string): Candidate[] | undefined {
  const isJwk = /\bkty["'”]?\s{0,9}:/.test(text);
  if (!isJwk && !/^\s*\{\s*"\w+"\s*:/.test(text)) return undefined;
  // A title or a code fence may surround the JSON. Blanking it keeps the positions.
  const start = Math.max(0, text.search(/^[ \t]*[[{]/m));
  const root = parseJson(text.slice(0, start).replace(/[^\n]/g, " ") + text.slice(start).replace(/^```/m, "   "));
  return isJwk ? keysIn(root).map(keyCandidate) : memberCandidates(root, text);
}
