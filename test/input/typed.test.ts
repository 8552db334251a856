import { describe, expect, test } from "vitest";
import { InputError } from "../../generator/common/errors.js";
import { parseModulus } from "../../generator/input/modulus.js";

const P25519 = 2n ** 255n - 19n;
const P256 = 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n;
const GOLDILOCKS = 0xffffffff00000001n;
const BILLION_7 = 1_000_000_007n;

describe.each([
  [
    P25519,
    [
      "2^255-19",
      "2**255 - 19",
      "2n ** 255n - 19n",
      "(1 << 255) - 19",
      "(1n<<255n)-19n",
      "2²⁵⁵ − 19",
      "2^{255}-19",
      "2^(255) – 19",
      "$p = 2^{255} - 19$",
      "p = 2^255 - 19",
      "p := 2^255 - 19;",
      "p: 2^255 - 19",
      "pow(2,255) - 19",
      "export const P: bigint = 2n ** 255n - 19n; // the field",
      "P = 2**255 - 19  # Ed25519",
      "2^255 - 19 // 255 bits",
      "BigInt(2) ** BigInt(255) - BigInt(19)",
      "The prime is 2^255 - 19.",
      "2^255 - 19 (255 bits)",
      "'2^255 - 19'",
      "“2^255\u00a0−\u00a019”",
      "２＾２５５－１９",
      "\u200b2^255 - 19\n",
      "2^255\n  - 19",
      "2^255 -\n  19",
      `p = 2^255 - 19 = 0x${P25519.toString(16)}`,
      `${P25519}`,
      `BigInt("${P25519}")`,
      `new BN('${P25519.toString(16)}', 16)`,
      `const p = new BigInteger("${P25519}", 10);`,
      "curve25519-fp",
      "Curve25519_FP",
      "ed25519-fp",
    ],
  ],
  [
    P256,
    [
      "2^224(2^32 − 1) + 2^192 + 2^96 − 1",
      "2^{224} \\cdot \\left(2^{32} - 1\\right) + 2^{192} + 2^{96} - 1",
      "FFFFFFFF 00000001 00000000 00000000 00000000 FFFFFFFF FFFFFFFF FFFFFFFF",
      "P-256-fp",
      "secp256r1-fp",
    ],
  ],
  [
    GOLDILOCKS,
    [
      "0XFFFF_FFFF_0000_0001",
      "ffffffff00000001",
      "ffff_ffff_0000_0001",
      "0xffffffff 00000001",
      "ff:ff:ff:ff:00:00:00:01",
      "FF FF FF FF 00 00 00 01",
      "0xffffffff00000001ULL",
      "const ORDER: u64 = 0xffff_ffff_0000_0001_u64;",
      "#define P 0xffffffff00000001UL",
      "Modulus=FFFFFFFF00000001",
      "Goldilocks",
    ],
  ],
  [
    BILLION_7,
    [
      "1e9+7",
      "1E+9 + 7",
      "10^9 + 7",
      "1,000,000,007",
      "1 000 000 007",
      "1\u202f000\u202f000\u202f007",
      "1.000.000.007",
      "1'000'000'007",
      "1’000’000’007",
      "1,00,00,00,007",
      "1_000_000_007",
      "1000000007n",
      "1000000007L",
      "1000000007.0",
    ],
  ],
  [15n * 2n ** 27n + 1n, ["15*2^27+1", "15·2²⁷ + 1", "15 × 2^27 + 1", "(15 << 27) + 1", "15 \\times 2^{27} + 1"]],
  [(2n ** 127n + 1n) / 3n, ["(2^127 + 1)/3", "(2**127 + 1) // 3", "(2**127 + 1)//3 # Wagstaff"]],
  [
    97n,
    [
      "97",
      "+97",
      "0b110_0001",
      "0o141",
      "0x61",
      "-3 + 100",
      "p = 97, g = 5",
      "const g = 5n; const p = 97n;",
      "p=97 g=5",
      "\\(10^2 - 3\\)",
      "-2^2 + 101",
      "2^3^2 - 415",
    ],
  ],
  [2n ** 16384n - 1n, ["2^16384 - 1"]],
])("spellings, group %#", (value, texts) => {
  test.each(texts)("%j", (text) => expect(parseModulus(text).value).toBe(value));
});

test.each([
  ["1 << 255 - 19", /precedence.*ambiguous[\s\S]*parentheses/],
  ["1 + 1 << 8", /precedence/],
  ["1 << 2 * 8", /precedence/],
  ["(1 << 255) ^ 19", /exclusive or/],
  ["65537 (0x10001)", /ambiguous/],
  ["127 (2^7 - 1)", /ambiguous/],
  ["2^8/2(1+1)", /ambiguous/],
  ["2255 − 19", /2\^255 with its superscript lost/],
  ['BigInt("12" + "34") - 1n', /join them or add them/],
  ["1e9", /hex 0x1e9, or 10\^9/],
  ["80000000 00000001", /hex or decimal/],
  ["0101", /leading zero/],
  ["2^8 + 010", /leading zero/],
  ["97 101", /one number or several/],
  ["ffff 3 ffffff", /uneven groups/],
  ["p = 2^7 - 1 = 128", /several numbers/],
  ["p=97, q=101", /1\. p.*97.*\n.*2\. q.*101/],
  ["p = 97 or so\nq = 101", /several numbers/],
  ["bn254", /bn254-fp .* bn254-fr/],
  ["ed25519", /curve25519-fp .* curve25519-fr/],
  ["Ed448", /curve448-fp/],
  ["P-256", /p256-fp .* p256-fr/],
  ["bn254-fx", /Did you mean bn254-fp or bn254-fr\?/],
  ["pallas-fq", /ambiguous[\s\S]*pallas-fp .* pallas-fr/],
  ["secp256k1_Fq", /ambiguous[\s\S]*secp256k1-fp .* secp256k1-fr/],
  ["Baby Jubjub", /babyjubjub-fp .* babyjubjub-fr/],
  ["secp265k1-fp", /Did you mean secp256k1-fp\?/],
  ["secp265k1", /Did you mean secp256k1-fp or secp256k1-fr\?/],
  ["ffdhe2047", /Did you mean ffdhe2048\?/],
  ["modp14", /Did you mean modp2048\?/],
  ["hello world", /"hello world" is not a number/],
  ["constructor", /not a number/],
  ["keys/server.pem", /--from/],
  ["", /empty/],
  ["0", /too small/],
  ["1", /too small/],
  ["3-10", /negative: -7/],
  ["12.5", /not an integer/],
  ["65.537", /not an integer/],
  ["97.000", /not an integer/],
  ["7/2", /not an integer/],
  ["7/0", /divides by zero/],
  ["2^-1", /not an integer/],
  ["1.84467E+19", /rounded/],
  ["2^16384", /16,385 bits.*limit of 16,384/],
  ["2^2^2^2^2^2", /limit of 16,384 bits/],
  ["1 << 99999999999", /limit of 16,384 bits/],
  ["1e+999999999", /limit of 16,384 bits/],
  ["2^255 -", /Syntax error: expected a number.*position 8/],
  ["(2^255 - 19", /expected "\)"/],
  ["2^255 - x", /unexpected "x".*position 9/],
  ["2^64 - ff", /hex needs 0x/],
  ["0xfffg", /unexpected "g"/],
  ["process.exit(0)", /Syntax error/],
])("refuses %j", (text, message) => {
  expect(() => parseModulus(text)).toThrow(InputError);
  expect(() => parseModulus(text)).toThrow(message);
});

test("a syntax error points at its place", () => {
  expect(() => parseModulus("p = 2^255 - * 19")).toThrow("\n  p = 2^255 - * 19\n              ^");
});

test("the limits on nesting and length are named", () => {
  expect(parseModulus(`${"(".repeat(64)}97${")".repeat(64)}`).value).toBe(97n);
  expect(() => parseModulus(`${"(".repeat(65)}97${")".repeat(65)}`)).toThrow(/limit of 64 levels/);
  expect(() => parseModulus("7".repeat(70_000))).toThrow(/limit of 65,536 characters/);
});
