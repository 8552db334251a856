import { createPrivateKey, createPublicKey, type KeyObject, X509Certificate } from "node:crypto";
import type { AsnType } from "asn1js";
import { InputError } from "../../common/errors.js";
import { bitLength } from "../../common/integers.js";
import { type Candidate, found } from "../candidates.js";
import { childrenOf, contentOf, integerOf, oidOf, parseDer, withoutTrustSettings } from "./asn1.js";
import { curveKey, explicitCurve } from "./curves.js";

const PRIME_FIELD = "1.2.840.10045.1.1";
const PASSWORD_ENCRYPTION = /^1\.2\.840\.113549\.1\.(?:5|12\.1)\./;
const CURVE_OIDS: Readonly<Record<string, string>> = {
  "1.2.840.10045.3.1.7": "prime256v1",
  "1.3.132.0.10": "secp256k1",
  "1.3.132.0.34": "secp384r1",
  "1.3.132.0.35": "secp521r1",
};

/** Where the public key is, for each container that node:crypto opens. Only the public half leaves this table. */
const CONTAINERS: readonly (readonly [string, (key: Buffer) => KeyObject])[] = [
  ["certificate", (key) => new X509Certificate(key).publicKey],
  ["public key", (key) => createPublicKey({ key, format: "der", type: "spki" })],
  ["private key", (key) => createPublicKey(createPrivateKey({ key, format: "der", type: "pkcs8" }))],
  ["private key", (key) => createPublicKey(createPrivateKey({ key, format: "der", type: "sec1" }))],
  ["certificate request", (key) => createPublicKey({ key: requestedKey(key), format: "der", type: "spki" })],
];

function requestedKey(request: Buffer): Buffer {
  const [info] = childrenOf(parseDer(request));
  return Buffer.from(childrenOf(info)[2]?.valueBeforeDecodeView ?? []);
}

function openContainer(der: Buffer): { container: string; key: KeyObject } | undefined {
  for (const [container, open] of CONTAINERS) {
    try {
      return { container, key: open(der) };
    } catch {
      // It is some other container.
    }
  }
  return undefined;
}

function curveParameters(parameters: AsnType | undefined): Candidate[] | undefined {
  const oid = oidOf(parameters);
  if (oid !== undefined) return [curveKey(CURVE_OIDS[oid] ?? `OID ${oid}`)];
  const [, field, , , order] = childrenOf(parameters);
  const [fieldType, prime] = childrenOf(field);
  const [p, n] = [integerOf(prime), integerOf(order)];
  return oidOf(fieldType) === PRIME_FIELD && p !== undefined && n !== undefined ? explicitCurve(p, n) : undefined;
}

function publicKeyCandidates(key: KeyObject, container: string): Candidate[] {
  const type: string = key.asymmetricKeyType ?? "dh";
  if (/^(?:ed|x)(?:25519|448)$/.test(type)) return [curveKey(type)];
  const [algorithm, publicValue] = childrenOf(parseDer(key.export({ format: "der", type: "spki" })));
  const [, parameters] = childrenOf(algorithm);
  const isRsa = type.startsWith("rsa");
  const modulus = integerOf(childrenOf(isRsa ? contentOf(publicValue) : parameters)[0]);
  const candidates =
    key.asymmetricKeyDetails?.namedCurve && oidOf(parameters)
      ? [curveKey(key.asymmetricKeyDetails.namedCurve)]
      : curveParameters(parameters);
  if (candidates) return candidates;
  if (modulus === undefined || !/^(?:rsa|dsa|dh)/.test(type)) {
    throw new InputError(
      `The ${container} is of a kind that holds no integer modulus.`,
      "Use an RSA, DSA or Diffie-Hellman key.",
    );
  }
  return isRsa
    ? [found("n", modulus, `the modulus of an RSA ${container}`)]
    : [found("p", modulus, `the prime of a ${type === "dsa" ? "DSA" : "Diffie-Hellman"} ${container}`)];
}

/** The formats that are a plain list of integers: PKCS #1, PKCS #3, X9.42 and DSA. */
export function integerListCandidates(children: readonly (bigint | undefined)[]): Candidate[] | undefined {
  const [first, second] = children;
  if (first === undefined || second === undefined) return undefined;
  // A private key opens with a version number, and its modulus comes next.
  if (first <= 1n) return children.length >= 6 ? [found("modulus", second, "the modulus of a private key")] : undefined;
  // Two integers of one size, as short as a curve's, are a signature.
  const isSignature = children.length === 2 && bitLength(first) <= 521 && bitLength(second) > 64;
  return isSignature
    ? undefined
    : [found("modulus", first, "the modulus of DH or DSA parameters, or of an RSA public key")];
}

/** Whether the bytes are one whole ASN.1 sequence or object identifier. */
export function isDer(bytes: Uint8Array): boolean {
  return (bytes[0] === 0x30 || bytes[0] === 0x06) && parseDer(withoutTrustSettings(bytes)) !== undefined;
}

/** The moduli of a DER key, certificate, certificate request or set of parameters. */
export function derCandidates(data: Uint8Array): Candidate[] {
  const bytes = withoutTrustSettings(data);
  const root = parseDer(bytes);
  if (root === undefined)
    throw new InputError("The key or certificate is damaged or cut short.", "Copy or export it again.");
  if (PASSWORD_ENCRYPTION.test(oidOf(childrenOf(childrenOf(root)[0])[0]) ?? "")) throw encryptedKey();
  const parameters = integerListCandidates(childrenOf(root).map(integerOf)) ?? curveParameters(root);
  if (parameters) return parameters;
  const opened = openContainer(Buffer.from(bytes));
  if (opened) return publicKeyCandidates(opened.key, opened.container);
  throw new InputError(
    "The ASN.1 data is not a key, a certificate or parameters with an integer modulus.",
    "From a PKCS #12 or PKCS #7 bundle, export the certificate first: openssl pkcs12 -nokeys, or openssl pkcs7 -print_certs.",
  );
}

export function encryptedKey(): InputError {
  return new InputError(
    "The private key is encrypted.",
    "Only its public half is needed: openssl pkey -in FILE -pubout | limbsmith generate --from -",
  );
}
