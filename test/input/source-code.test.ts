import { expect, test } from "vitest";
import { parseModulus, parseModulusFile } from "../../generator/input/modulus.js";

const read = (text, pick) => parseModulusFile(Buffer.from(text), pick).value;
/** A prime whose hex digits would pass for decimal. */
const P = 0x10001n;

test.each([
  "GF(65537)",
  "F = GF(2^16 + 1)",
  "K.<a> = FiniteField(2**16 + 1, 'a')",
  "k = GF(0x10001, proof=False)",
  "R = Zmod(65537)",
  "Integers(ZZ(2)^16 + 1)",
  "p = 2^16 + 1\nF = GF(p)\ng = F(3)",
  "GF = galois.GF(65537)",
  'U32::from_be_hex("00010001")',
  'U32::from_le_hex("01000100")',
  'pub const MODULUS: Odd<U32> =\n    Odd::<U32>::from_be_hex("00010001");',
  'const MODULUS: U32 = U32::from_be_hex(\n    "00010001",\n);',
  'let p = BigUint::parse_bytes(b"10001", 16).unwrap();',
  'let p = BigUint::from_str_radix("10001", 16)?;',
  'let p: BigUint = "65537".parse().expect("a number");',
  "NonZero::new(U64::from_u64(65537)).unwrap()",
  "BigUint::from(65537u32)",
  'BigInt!("65537")',
  'impl_modulus!(Fermat, U32, "00010001");',
  '#[PrimeFieldModulus = "65537"]\n#[PrimeFieldGenerator = "3"]\n#[PrimeFieldReprEndianness = "little"]\nstruct Fp([u64; 1]);',
  '// #[modulus = "97"]\n#[derive(MontConfig)] #[modulus = "65537"] #[generator = "3"] // #[modulus = "5"]',
  '#[field(\n  modulus = "0x10001",\n  generator = "3",\n)]\nstruct F;',
  '#[modulus = "65537"]\nstruct C;\nimpl C {\n  const TWO_ADICITY: u32 = 16;\n  const R2: [u64; 2] = [\n    1,\n    0,\n  ];\n}\n',
  'const q = Scalar.e("65537");',
  'Scalar.fromString("10001", 16)',
  'const F = new F1Field(Scalar.e("65537"));',
  "export const Fp = Field(2n ** 16n + 1n, { isLE: true });",
  'BigNumber.from("0x10001")',
  'new BN("65537")',
  "const P = 65537n as const;",
  "const curve = {\n  p: 65537n,\n  a: 5n,\n  Gx: 12n,\n};",
  'p, _ := new(big.Int).SetString("10001", 16)',
  "var P *big.Int = big.NewInt(65537)",
  "const Q uint64 = 65537",
  "static const long long MOD = 65537LL;",
  "uint256 constant SNARK_SCALAR_FIELD = 65537;",
  "MODULUS_BN254 = 65537",
  "fieldModulusHex = 0x10001\nMODULUS_BITS = 17",
  "The order of the curve is 65537.",
  "Its value is: 65537",
  '{ "modulus": "65537", "twoAdicity": 16 }',
])("reads %j", (text) => expect([read(text), parseModulus(text).value]).toEqual([P, P]));

test.each([
  ["const TWO_ADICITY: u32 = 32;", "TWO_ADICITY"],
  ["const TWO_ADIC_ROOT_OF_UNITY_INVERSE: u64 = 32;", "TWO_ADIC_ROOT_OF_UNITY_INVERSE"],
  ['#[generator = "32"]', "generator"],
  ["#define MODULUS_BITS 32", "MODULUS_BITS"],
  ["HALF_P = 32", "HALF_P"],
  ["P_MINUS_1 = 32", "P_MINUS_1"],
  ["R_MOD_P = 32", "R_MOD_P"],
  ["N_LIMBS = 32", "N_LIMBS"],
  ["const R: u64 = 32;", "R"],
  ["M_PRIME = 32", "M_PRIME"],
  ["n0 = 32", "n0"],
  ["montgomeryR = 32", "montgomeryR"],
  ["timeout: 32", "timeout"],
  ['{ "rounds": 32 }', "rounds"],
  ['const B: U8 = U8::from_be_hex(\n  "20",\n);', "B"],
  ["const INV: u64 =\n  32;", "INV"],
  ["The bit length of p is 32.", "1"],
  ["Generator of the field: 32", "1"],
  ["p - 1 = 32", "1"],
  ["p[0] = 32", "1"],
  ["R^2 mod p = 32", "2"],
])("%j is taken only when it is picked", (text, pick) => {
  expect(() => read(text)).toThrow(/named as something else:\n {2}\d\. .*: 32 [\s\S]*--pick/);
  expect(read(text, pick)).toBe(32n);
});

test("a name that says nothing known is no obstacle outside a file", () => {
  expect(parseModulus("const x = 97").value).toBe(97n);
  expect(() => parseModulus("TWO_ADICITY = 32")).toThrow(/TWO_ADICITY/);
});

test("a generator takes no place from the numbers after it", () => {
  expect(["1", "2", "3"].map((place) => read("g = 2\nx = 5\np = 97", place))).toEqual([5n, 97n, 2n]);
});

test.each([
  "[0xffffffed, 0x7fffffff]",
  "[255,255,255,251]",
  "0xffffffed, 0x7fffffff",
  "0xffffffed,\n0x7fffffff,\n",
  "const MODULUS: [u64; 2] = [\n    0xffff_ffed,\n    0x7fff_ffff,\n];\nconst INV: u64 = 5;",
  "const MODULUS: Scalar = Scalar([1, 2]);\nconst N: usize = 2;",
  "BigInt::new([1u64, 2u64])",
  "static const uint32_t P[2] = {0xffffffedU,\n  0x7fffffffU};",
  '{ "p": [1, 2] }',
])("the order of the limbs in %j is unknown", (text) => expect(() => read(text)).toThrow(/order is unknown/));

test.each([
  ["GF(2^8)", /not prime/],
  ["GF(2, 8)", /Syntax error/],
  ["GF(97)(5)", /Syntax error/],
  ["next_prime(2^16)", /Syntax error/],
  ["p = next_prime(2^16)\nn = 4", /several numbers/],
  ['new BN("0100", 16, "le")', /Syntax error/],
  ['new BN("ff", 10)', /reads decimal digits/],
  ['U8::from_le_hex("101")', /whole bytes/],
  ["F = GF(2^16 + )", /line 1, column 14/],
  ["impl C {\n  const A: u8 = 1;\n  fn bits() -> u32 {\n    let x = 1;\n    32\n  }\n}", /No modulus/],
])("refuses %j", (text, message) => expect(() => read(text)).toThrow(message));
