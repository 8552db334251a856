import { getDiffieHellman } from "node:crypto";
import { expect, test } from "vitest";
import { parseModulusFile } from "../../generator/input/modulus.js";

const HEX = getDiffieHellman("modp5").getPrime("hex");
const M = BigInt(`0x${HEX}`);
const cut = (text, width) => text.match(new RegExp(`.{1,${width}}`, "g"));
const block = cut(HEX.toUpperCase(), 48)
  .map((line) => `      ${cut(line, 8).join(" ")}`)
  .join("\n");
const read = (text, pick) => parseModulusFile(Buffer.from(text), pick).value;

const PAGE_BREAK = "\n\n\nDoe & Roe     Informational     [Page 3]\n\f\nRFC 9999     Our Groups     May 2003\n\n\n";
const sshRecord = (hex) => `20240102030405 2 6 100 1535 5 ${hex.toUpperCase()}\n`;

const LAYOUTS = {
  "a block that two page breaks cut": `The prime is:${PAGE_BREAK}${block.replace("\n", PAGE_BREAK)}`,
  "a block that a footer cuts": block.replace("\n", "\n\nDoe & Roe   [Page 3]\n\n"),
  "an SSH moduli file": `# Time Type Tests Tries Size Generator Modulus\n${sshRecord(HEX)}`,
  "an RFC block": block,
  "an RFC block under a title": `The hexadecimal representation of p is:\n\n${block}\n`,
  "a whole RFC section": `2.  1536-bit MODP Group\n\n   The prime is: 2^1536 - 2^1472 - 1 + 2^64 * { [2^1406 pi] + 741804 }\n\n   Its hexadecimal value is:\n\n${block}\n\n   The generator is: 2.\n`,
  "wrapped hex": cut(HEX, 64).join("\n"),
  "wrapped hex with 0x": cut(`0x${HEX}`, 80).join("\n"),
  "wrapped decimal": `${cut(`${M}`, 64).join("\n")}\n\n`,
  "wrapped decimal after a label": cut(`p = ${M}`, 72).join("\n"),
  "decimal in tens": cut(`${M}`, 50)
    .map((line) => cut(line, 10).join(" "))
    .join("\n"),
  "the output of bc": cut(`${M}`, 68).join("\\\n"),
  "joined strings": `const p = BigInt(\n  "0x${cut(HEX, 64).join('" +\n  "')}",\n);\n`,
  "joined decimal strings": `String p = "${cut(`${M}`, 60).join('"\n  + "')}";`,
  "adjacent strings": `p = int(\n  "${cut(HEX, 64).join('"\n  "')}", 16)\n`,
  "a title and comments": `Our group (2024)\n================\n# do not edit\n/* or\n   else */\n0x${HEX}\nKeep this file.\n`,
  "a curve name as the title": `Ed25519\n${M}`,
  "terminal colours": `\x1b[1mOur group\x1b[0m\n\x1b[32m${M}\x1b[0m\n`,
  "a code fence": `\`\`\`text\n${M}\n\`\`\`\n`,
  "a generator beside it": `p = 0x${HEX}\ng = 2\n`,
  "the same number twice": `modp1536\n0x${HEX}\n${M}\n`,
  "a JSON object": `{ "name": "ours", "p": ${M}, "g": 2 }`,
  "bytes between colons": `Modulus:\n    ${cut(`00:${cut(HEX, 2).join(":")}`, 45).join("\n    ")}\nExponent: 65537 (0x10001)\n`,
};

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark and CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "CR line ends": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "trailing spaces": (text) => Buffer.from(text.replaceAll("\n", " \t\n")),
  "UTF-16LE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
};

test.each(Object.entries(LAYOUTS))("reads %s in every encoding", (_, text) => {
  for (const [name, encode] of Object.entries(ENCODINGS)) expect(parseModulusFile(encode(text)).value, name).toBe(M);
});

test("a title settles the radix of grouped digits", () => {
  expect(read("In hex:\n80000000 00000001")).toBe(0x8000000000000001n);
  expect(read("In decimal:\n80000000 00000001")).toBe(8000000000000001n);
});

test("a legacy code page is harmless in a title and refused in a number", () => {
  expect(parseModulusFile(Buffer.from("Clé de Noël\n\xcc\xee\xe4\xf3\xeb\xfc\n97\n", "latin1")).value).toBe(97n);
  expect(() => parseModulusFile(Buffer.from("15·2^27 + 1", "latin1"))).toThrow(/not valid UTF-8/);
});

test.each([
  ["two labelled numbers", "p = 0xfffffffb\nq = 0x7fffffff\n", /several numbers:\n.*1\. p, line 1.*\n.*2\. q, line 2/],
  ["a short list", "97\n101\n103\n", /several numbers/],
  ["a quoted list", '"97"\n"101"\n', /several numbers/],
  ["two numbers of one length", `${HEX.slice(0, 64)}\n${HEX.slice(64, 128)}\n`, /several numbers/],
  ["two expressions", "2^255 - 19\n2^127 - 1\n", /several numbers/],
  ["an array of limbs", "0xffffffff,\n0x00000001,\n", /several numbers/],
  ["a formula and its variable", "m = 2*q + 1\nq = 11\n", /several numbers/],
  ["a block that a remark cuts", block.replace("\n", "\n\nand also\n\n"), /several numbers/],
  ["a footer on a line of digits", block.replace("\n", "  [Page 3]\n"), /several numbers/],
  ["two numbers round a page break", `p = 97${PAGE_BREAK}q = 101`, /q, line 10/],
  ["an SSH modulus that lost a digit", sshRecord(HEX.slice(1)), /announces 1536 bits/],
  ["an SSH candidate that is not screened", sshRecord(HEX).replace(" 2 ", " 4 "), /No modulus/],
  ["a block with a lost digit", block.replace("C90FDAA2", "C90FDAA"), /several numbers/],
  ["a block with a letter O in its first line", block.replace("C90FDAA2", "C9OFDAA2"), /several numbers/],
  ["a block with a letter O in its first group", block.replace("FFFFFFFF", "OFFFFFFF"), /several numbers/],
  ["plain digits under a title that says hex", "Modulus in hex\n10001\n", /ambiguous/],
  ["only an exponent", "e = 65537\n", /No modulus/],
  ["only words", "Dear reader,\nthere is nothing here.\n", /No modulus/],
  ["nothing", "\n\n", /empty/],
  ["binary data", "\x01\x02\x03\x04", /binary/],
  ["a syntax error", "# ours\np = 2^255 -\n", /line 2, column 12/],
])("refuses %s", (_, text, message) => expect(() => read(text)).toThrow(message));

test("one of several numbers is picked by name or by place", () => {
  const text = "p = 0xfffffffb\nq = 0x7fffffff\n";
  expect([read(text, "q"), read(text, "P"), read(text, "2")]).toEqual([0x7fffffffn, 0xfffffffbn, 0x7fffffffn]);
  expect(() => read(text, "r")).toThrow(/"r" matches none/);
});

test("a line of a long SSH moduli file is picked by its place", () => {
  const text = Array.from({ length: 200 }, (_, i) => sshRecord((M - BigInt(2 * i)).toString(16))).join("");
  expect(() => read(text)).toThrow(/1\. line 1: 1536 bits[\s\S]*and 190 more/);
  expect(read(text, "200")).toBe(M - 398n);
});
