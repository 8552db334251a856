import { expect, test } from "vitest";
import { parseModulusFile } from "../../generator/input/modulus.js";

const read = (text, pick) => parseModulusFile(Buffer.from(text), pick).value;
const PAGE_BREAK = "\n\nDoe   [Page 3]\n\nRFC 9999   Groups   May 2003\n\n";

// Config files store these picks. Each number is what version 0.1.0 read.
test.each([
  ["A = [\n  1,\n  2,\n];\np = 97\nq = 101", { 2: undefined, 3: 2n, 5: 97n, 6: 101n, q: 101n }],
  ["primes = [\n  97,\n  101,\n]", { 2: 97n, 3: 101n }],
  ["p = next_prime(\n  89\n)\nq = 101\nr = 103", { 2: 101n, 3: 103n }],
  ['const A = BigInt(\n  "89",\n);\nconst B = 97n;\nconst C = 101n;', { 2: 97n, 3: 101n }],
  ["u = grumpkin-fp\np = 97\nq = 101", { 1: 97n, 2: 101n }],
  ["NOTHING_UP_MY_SLEEVE_SEED_VALUE = 5\np = 97", { 2: 97n, p: 97n }],
  ["F = GF(89)\np = 97\nq = 101", { 1: 97n, 2: 101n }],
  ["k = FiniteField(89, proof=False)\np = 97\nq = 101", { p: 97n, q: 101n }],
  ["(p - 1)/2 = 11\np = 23\nq = 47", { 2: 11n, 3: 23n, 4: 47n }],
  ["impl C {\n  const A: u8 = 5;\n}\nconst P: u8 = 97;\nconst Q: u8 = 101;", { 2: 97n, 3: 101n }],
  ["const Q uint64 = 97\nconst P int = 101", { uint64: 97n, int: 101n }],
  ['#[modulus = "89"]\np = 97\nq = 101', { 1: 97n, 2: 101n }],
  ['{ "p": [1, 2], "g": 2, "q": 97, "r": 101 }', { 1: 97n, 2: 101n }],
  [`p = FFFFFFFF FFFFFFFF${PAGE_BREAK}FFFFFFFF FFFFFF61\n\nq = 97\nr = 101`, { 3: 97n, 4: 101n }],
])("the picks in %j keep their numbers", (text, picks) => {
  for (const [pick, value] of Object.entries(picks)) {
    if (value === undefined) expect(() => read(text, pick)).toThrow();
    else expect(read(text, pick), pick).toBe(value);
  }
});

test("a line of a call gives what the whole call does", () => {
  const text = 'const P: U8 = U8::from_be_hex(\n  "61",\n);\nconst Q: u8 = 101;';
  expect([read(text, "1"), read(text, "2")]).toEqual([97n, 101n]);
});

test("the list shows the places that --pick takes", () => {
  expect(() => read("A = [\n  3,\n  4,\n];\np = 97\nq = 101")).toThrow(/5\. p, line 5: 97 .*\n {2}6\. q, line 6: 101/);
});

test.each([
  "x = 97",
  "q = 97",
  "R = 97",
  "p1 = 97",
  "num = 97",
  "x = 97\ng = 5",
  "RSA-100 = 97",
  "NIST P-256: 97",
  "Safe prime with 7 bits: 97",
  "Primzahl: 97",
  "Nombre premier : 97",
  "Módulo = 97",
  "модуль = 97",
  "素数: 97",
  '{ "x": 97 }',
])("%j needs no --pick", (text) => expect(read(text)).toBe(97n));
