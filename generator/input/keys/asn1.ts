import { type AsnType, BitString, Constructed, fromBER, Integer, ObjectIdentifier } from "asn1js";
import { fromBigEndian } from "../../common/integers.js";

/** The one ASN.1 value that fills `bytes`. */
export function parseDer(bytes: Uint8Array): AsnType | undefined {
  try {
    const { offset, result } = fromBER(bytes);
    return offset === bytes.length ? result : undefined;
  } catch {
    return undefined;
  }
}

export function childrenOf(node: AsnType | undefined): AsnType[] {
  return node instanceof Constructed ? node.valueBlock.value : [];
}

/** An INTEGER, read as unsigned: some encoders leave out the zero byte before a high bit. */
export function integerOf(node: AsnType | undefined): bigint | undefined {
  return node instanceof Integer ? fromBigEndian(node.valueBlock.valueHexView) : undefined;
}

export function oidOf(node: AsnType | undefined): string | undefined {
  return node instanceof ObjectIdentifier ? node.getValue() : undefined;
}

/** The value that a BIT STRING wraps. */
export function contentOf(node: AsnType | undefined): AsnType | undefined {
  return node instanceof BitString ? parseDer(node.valueBlock.valueHexView) : undefined;
}

/** The certificate of OpenSSL's "trusted certificate", where a sequence of settings follows it; other bytes as they are. */
export function withoutTrustSettings(bytes: Uint8Array): Uint8Array {
  const [head = 0, ...size] = bytes.subarray(1, 5);
  const count = head & 0x7f;
  if (bytes[0] !== 0x30 || head <= 0x80 || count > 3) return bytes;
  const end = 2 + count + Number(fromBigEndian(Uint8Array.from(size.slice(0, count))));
  const settings = bytes[end] === 0x30 ? parseDer(bytes.subarray(end)) : undefined;
  // A second certificate or key has one of these, and must not be passed over.
  const holdsNumbers = childrenOf(settings).some((node) => node instanceof BitString || node instanceof Integer);
  if (settings === undefined || holdsNumbers) return bytes;
  const certificate = bytes.subarray(0, end);
  return childrenOf(parseDer(certificate))[2] instanceof BitString ? certificate : bytes;
}
