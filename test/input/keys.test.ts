import { createPrivateKey, generateKeyPairSync, getDiffieHellman, sign } from "node:crypto";
import { p256 } from "@noble/curves/nist.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../generator/common/errors.js";
import { parseModulus, parseModulusFile } from "../../generator/input/modulus.js";
import {
  asn1parse,
  certificate,
  certificateRequest,
  der,
  dumped,
  fromBase64Url,
  integer,
  oid,
  pem,
  sequence,
} from "./key-fixtures.js";

const read = (content, pick) => parseModulusFile(Buffer.from(content), pick).value;
const rsa = generateKeyPairSync("rsa", { modulusLength: 1024 });
const other = generateKeyPairSync("rsa", { modulusLength: 512 });
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" });
const jwk = rsa.privateKey.export({ format: "jwk" });
const otherJwk = other.publicKey.export({ format: "jwk" });
const [n, d, p, q] = [jwk.n, jwk.d, jwk.p, jwk.q].map(fromBase64Url);
const prime = BigInt(`0x${getDiffieHellman("modp14").getPrime("hex")}`);
const asDer = (key, type) => key.export({ type, format: "der" });
const asPem = (key, type) => key.export({ type, format: "pem" });

const dh = generateKeyPairSync("dh", { group: "modp14" });
const order = (prime - 1n) / 2n;
const dsaParameters = sequence(integer(prime), integer(order), integer(2n));
const dsa = createPrivateKey({
  key: sequence(integer(0n), sequence(oid("2a8648ce380401"), dsaParameters), der(0x04, integer(5n))),
  format: "der",
  type: "pkcs8",
});

test.each(
  [
    ["PUBLIC KEY", asDer(rsa.publicKey, "spki"), n],
    ["RSA PUBLIC KEY", asDer(rsa.publicKey, "pkcs1"), n],
    ["PRIVATE KEY", asDer(rsa.privateKey, "pkcs8"), n],
    ["RSA PRIVATE KEY", asDer(rsa.privateKey, "pkcs1"), n],
    ["CERTIFICATE", certificate(rsa), n],
    ["TRUSTED CERTIFICATE", Buffer.concat([certificate(rsa), sequence(sequence(oid("2b06010505070301")))]), n],
    ["RSA-PSS PUBLIC KEY", asDer(rsa.publicKey, "pkcs1"), n],
    ["RSA-PSS PRIVATE KEY", asDer(rsa.privateKey, "pkcs1"), n],
    ["CERTIFICATE REQUEST", certificateRequest(rsa), n],
    ["DH PARAMETERS", sequence(integer(prime), integer(2n)), prime],
    ["X9.42 DH PARAMETERS", sequence(integer(prime), integer(2n), integer(order)), prime],
    ["PUBLIC KEY", asDer(dh.publicKey, "spki"), prime],
    ["PRIVATE KEY", asDer(dh.privateKey, "pkcs8"), prime],
    ["DSA PARAMETERS", dsaParameters, prime],
    ["PRIVATE KEY", asDer(dsa, "pkcs8"), prime],
    ["DSA PRIVATE KEY", sequence(...[0n, prime, order, 2n, 32n, 5n].map(integer)), prime],
  ].map(([label, bytes, modulus]) => ({ label, bytes, modulus })),
)("reads $label (%#) as DER and as PEM, however it is pasted", ({ label, bytes, modulus }) => {
  const text = pem(label, bytes);
  const forms = [
    bytes,
    text,
    bytes.toString("base64"),
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    `Bag Attributes\n  localKeyID: 01 02\n${text.replace(/^/gm, "    ")}`,
    text.replaceAll("\n", " "),
    JSON.stringify({ key: text }),
  ];
  expect(forms.map((form) => read(form))).toEqual(forms.map(() => modulus));
  expect(parseModulus(text).value).toBe(modulus);
});

test("reads an RSA-PSS key", () => {
  const { privateKey } = generateKeyPairSync("rsa-pss", { modulusLength: 512 });
  const modulus = read(asPem(privateKey, "pkcs8"));
  expect(modulus.toString(2)).toHaveLength(512);
  expect(asDer(privateKey, "pkcs8").includes(Buffer.concat([integer(modulus), integer(65537n)]))).toBe(true);
});

test("a key with its certificate is one modulus, and a chain is several", () => {
  const leaf = pem("CERTIFICATE", certificate(rsa));
  expect(read(asPem(rsa.privateKey, "pkcs8") + leaf)).toBe(n);
  const chain = leaf + pem("CERTIFICATE", certificate(other));
  expect(() => read(chain)).toThrow(/several numbers:\n.*1024 bits\n.*512 bits/);
  expect(read(chain, "2")).toBe(fromBase64Url(otherJwk.n));
});

test("reads a JWK and a key set", () => {
  expect(read(JSON.stringify(jwk))).toBe(n);
  expect(read(["```json", JSON.stringify(jwk), "```"].join("\n"))).toBe(n);
  expect(read(`Our key\n${JSON.stringify({ keys: [jwk] }, null, 2)}`)).toBe(n);
  const set = JSON.stringify({
    keys: [
      { ...otherJwk, kid: "old" },
      { ...jwk, kid: "new" },
    ],
  });
  expect(() => read(set)).toThrow(/1\. old.*\n.*2\. new/);
  expect(read(set, "new")).toBe(n);
});

const privateDump = `Private-Key: (1024 bit, 2 primes)\n${dumped("modulus", n)}publicExponent: 65537 (0x10001)\n${dumped("privateExponent", d)}${dumped("prime1", p)}${dumped("prime2", q)}`;

test("reads what openssl prints", () => {
  expect(read(privateDump)).toBe(n);
  expect(
    read(`Serial Number:\n  4f:05:f7\nPublic-Key: (1024 bit)\n${dumped("Modulus", n)}Exponent: 65537 (0x10001)\n`),
  ).toBe(n);
  expect(read(`Modulus=${n.toString(16).toUpperCase()}\n`)).toBe(n);
  expect(read(`DH Parameters: (2048 bit)\n${dumped("P", prime)}G:    2 (0x2)\n`)).toBe(prime);
  expect(read("DH Parameters: (2048 bit)\nGROUP: modp_2048\n")).toBe(prime);
  expect(read("Public-Key: (7 bit)\nModulus: 77 (0x4d)\nExponent: 7 (0x7)\n")).toBe(77n);
});

const privateListing = asn1parse(asDer(rsa.privateKey, "pkcs1"));

test("reads what openssl asn1parse prints, wrapped or not", () => {
  for (const [bytes, modulus] of [
    [asDer(rsa.publicKey, "pkcs1"), n],
    [asDer(rsa.privateKey, "pkcs1"), n],
    [asDer(rsa.privateKey, "pkcs8"), n],
    [dsaParameters, prime],
    [asDer(dh.privateKey, "pkcs8"), prime],
  ]) {
    const text = asn1parse(bytes);
    expect([read(text), read(text.replace(/.{80}(?=.)/g, "$&\r\n"))]).toEqual([modulus, modulus]);
  }
});

test("a curve given by its parameters offers its prime and its order", () => {
  const { Fp, Fn } = p256.Point;
  const explicit = generateKeyPairSync("ec", { namedCurve: "P-256", paramEncoding: "explicit" });
  const dump = `EC-Parameters: (256 bit)\n${dumped("Prime", Fp.ORDER)}${dumped("Order", Fn.ORDER)}`;
  for (const content of [asPem(explicit.publicKey, "spki"), asn1parse(asDer(explicit.publicKey, "spki")), dump]) {
    expect(() => read(content)).toThrow(/prime: 256 bits, p256-fp\n.*order: 256 bits, p256-fr/);
    expect([read(content, "prime"), read(content, "order")]).toEqual([Fp.ORDER, Fn.ORDER]);
  }
});

const locked = (type) => rsa.privateKey.export({ type, format: "pem", cipher: "aes-128-cbc", passphrase: "test" });

test.each([
  ["an EC public key", asPem(ec.publicKey, "spki"), /p256-fp .* p256-fr/],
  ["an EC private key", asDer(ec.privateKey, "sec1"), /p256-fp .* p256-fr/],
  ["EC parameters", pem("EC PARAMETERS", oid("2b8104000a")), /secp256k1-fp .* secp256k1-fr/],
  ["an EC JWK", JSON.stringify(ec.privateKey.export({ format: "jwk" })), /p256-fp .* p256-fr/],
  ["an EC dump", `Private-Key: (256 bit)\n${dumped("priv", p)}ASN1 OID: prime256v1\n`, /p256-fp/],
  ["an Ed25519 key", asPem(generateKeyPairSync("ed25519").privateKey, "pkcs8"), /curve25519-fp/],
  [
    "a curve with no preset",
    asPem(generateKeyPairSync("ec", { namedCurve: "secp224r1" }).publicKey, "spki"),
    /secp224r1[\s\S]*no preset/,
  ],
  ["a signature", sign("sha256", Buffer.of(1), ec.privateKey), /not a key/],
  ["an encrypted PKCS #8 key", locked("pkcs8"), /encrypted[\s\S]*-pubout/],
  ["an encrypted PKCS #1 key", locked("pkcs1"), /encrypted/],
  ["an SSH key", "ssh-rsa AAAAB3NzaC1yc2E me@example", /ssh-keygen -e/],
  ["a symmetric JWK", '{"kty":"oct","k":"c2VjcmV0"}', /not an RSA key/],
  ["a JWK with no n", '{"kty":"RSA","e":"AQAB"}', /no valid "n"/],
  ["a JWK of an impossible length", JSON.stringify({ ...jwk, n: jwk.n.slice(0, 169) }), /no base64 text .* 169/],
  ["a JWK whose padding shows a lost character", JSON.stringify({ ...jwk, n: `${jwk.n.slice(1)}=` }), /no base64 text/],
  ["a JWK that stops inside a byte", '{"kty":"RSA","n":"AQABAR"}', /middle of a byte/],
  ["a JWK with an even modulus", '{"kty":"RSA","n":"AQAC"}', /even number/],
  ["two DER certificates in one file", Buffer.concat([certificate(rsa), certificate(other)]), /not a whole DER/],
  ["asn1parse output that hides the key", asn1parse(certificate(rsa)), /Add -strparse \d+/],
  ["asn1parse output with a lost line", privateListing.replace(/\n.*l= 129.*/, ""), /cut short/],
  ["asn1parse output with a lost digit", privateListing.replace(/(:[\dA-F]{99})./, "$1"), /cut short/],
  ["asn1parse output of an EC key", asn1parse(asDer(ec.publicKey, "spki")), /p256-fp .* p256-fr/],
  ["PEM with no end", asPem(rsa.publicKey, "spki").slice(0, 150), /cut short/],
  [
    "PEM with a lost line",
    asPem(rsa.publicKey, "spki").replace(/\n.{64}\n.{64}/, (two) => two.slice(0, 65)),
    /damaged/,
  ],
  ["a dump with a lost line", privateDump.replace(/\n {4}.{45}/, ""), /announces 1024 bits/],
  ["DER that is cut short", asDer(rsa.publicKey, "spki").subarray(0, 99), /not a whole DER/],
])("refuses %s", (_, content, message) => expect(() => read(content)).toThrow(message));

test("the factors of a private key cannot be picked", () => {
  for (const content of [
    privateDump,
    privateListing,
    JSON.stringify(jwk),
    `n = ${n}\nd = ${d}\np = ${p}\nq = ${q}\n`,
  ]) {
    expect(read(content)).toBe(n);
    for (const pick of ["p", "d", "prime1", "2"]) expect(() => read(content, pick)).toThrow(/matches none/);
  }
});

test("no part of a private key is printed or taken as the modulus, wherever its file is cut", () => {
  const files = [asPem(rsa.privateKey, "pkcs1"), JSON.stringify(jwk, null, 1), privateDump, privateListing];
  const property = fc.property(fc.constantFrom(...files), fc.nat(1500), fc.nat(300), (file, at, length) => {
    try {
      expect([d, p, q]).not.toContain(read(file.slice(0, at) + file.slice(at + length)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/[A-Za-z\d+/]{18}|(?:[\da-f]{2}:){3}/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
