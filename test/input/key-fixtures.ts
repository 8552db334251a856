import { sign } from "node:crypto";

/** A DER element. */
export function der(tag, ...parts) {
  const body = Buffer.concat(parts);
  const length =
    body.length < 128
      ? [body.length]
      : body.length < 256
        ? [0x81, body.length]
        : [0x82, body.length >> 8, body.length & 255];
  return Buffer.concat([Buffer.of(tag, ...length), body]);
}

export const sequence = (...parts) => der(0x30, ...parts);
export const oid = (hex) => der(0x06, Buffer.from(hex, "hex"));

/** Big-endian bytes, with a zero in front of a high bit. */
function signedBytes(value) {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 === 1 ? `0${hex}` : hex >= "8" ? `00${hex}` : hex, "hex");
}

export const integer = (value) => der(0x02, signedBytes(value));
export const fromBase64Url = (text) => BigInt(`0x${Buffer.from(text, "base64url").toString("hex")}`);

export function pem(label, bytes) {
  return `-----BEGIN ${label}-----\n${bytes.toString("base64").replace(/.{64}(?=.)/g, "$&\n")}\n-----END ${label}-----\n`;
}

/** A field as `openssl -text` prints it. */
export function dumped(name, value) {
  const bytes = signedBytes(value).toString("hex").match(/../g).join(":");
  return `${name}:\n    ${bytes.match(/.{1,45}/g).join("\n    ")}\n`;
}

const SHA256_WITH_RSA = sequence(oid("2a864886f70d01010b"), der(0x05));
const NAME = sequence(der(0x31, sequence(oid("550403"), der(0x0c, Buffer.from("test")))));
const spki = (keys) => keys.publicKey.export({ type: "spki", format: "der" });
const signed = (body, keys) =>
  sequence(body, SHA256_WITH_RSA, der(0x03, Buffer.of(0), sign("sha256", body, keys.privateKey)));

export function certificate(keys) {
  const time = der(0x17, Buffer.from("250101000000Z"));
  return signed(sequence(integer(1n), SHA256_WITH_RSA, NAME, sequence(time, time), NAME, spki(keys)), keys);
}

export const certificateRequest = (keys) => signed(sequence(integer(0n), NAME, spki(keys), der(0xa0)), keys);

const TYPES = { 2: "INTEGER", 3: "BIT STRING", 4: "OCTET STRING", 5: "NULL", 6: "OBJECT", 48: "SEQUENCE" };
const OBJECTS = {
  "2a864886f70d010101": "rsaEncryption",
  "2a864886f70d010301": "dhKeyAgreement",
  "2a8648ce3d030107": "prime256v1",
  "2a8648ce3d0101": "prime-field",
};

/** DER as `openssl asn1parse` prints it. */
export function asn1parse(bytes, offset = 0, end = bytes.length, depth = 0) {
  if (offset === end) return "";
  const [tag, size] = bytes.subarray(offset);
  const header = size < 128 ? 2 : size - 126;
  const length = size < 128 ? size : bytes.readUIntBE(offset + 2, header - 2);
  const [start, next] = [offset + header, offset + header + length];
  const hex = bytes.toString("hex", start, next);
  const value = {
    2: `:${hex.replace(/^00(?=.)/, "").toUpperCase()}`,
    4: `[HEX DUMP]:${hex.toUpperCase()}`,
    6: `:${OBJECTS[hex] ?? "other"}`,
  };
  const place = `${`${offset}`.padStart(5)}:d=${depth}  hl=${header} l=${`${length}`.padStart(4)}`;
  const line = `${place} ${tag & 32 ? "cons" : "prim"}: ${(TYPES[tag] ?? "OTHER").padEnd(18)}${value[tag] ?? ""}\n`;
  return line + (tag & 32 ? asn1parse(bytes, start, next, depth + 1) : "") + asn1parse(bytes, next, end, depth);
}
