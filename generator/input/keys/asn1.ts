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
