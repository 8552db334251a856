import type { Services } from "../protocol.js";

/** Gives the globals that turn text into bytes and back, and `createHash`. Of `Buffer` there is the common part. */
export function makeEncodings(services: Services): { globals: Record<string, unknown>; createHash: unknown } {
  const toHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => (256 + byte).toString(16).slice(1)).join("");
  const fromHex = (hex: string): Uint8Array =>
    Uint8Array.from({ length: hex.length / 2 }, (_, i) => Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16));
  const bytesOf = (data: string | ArrayBufferView | ArrayBuffer, encoding = "utf8"): Uint8Array => {
    if (typeof data === "string") return fromHex(services.recode(data, encoding, "hex"));
    return ArrayBuffer.isView(data)
      ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
      : new Uint8Array(data);
  };

  class Bytes extends Uint8Array {
    override toString(encoding = "utf8", start?: number, end?: number): string {
      return services.recode(toHex(this.subarray(start, end)), "hex", encoding);
    }
    override slice(start?: number, end?: number): Uint8Array<ArrayBuffer> {
      return this.subarray(start, end);
    }
    override fill(value: number, start?: number, end?: number): this {
      if (typeof value !== "number") throw new TypeError("a Buffer can be filled only with a number here");
      return super.fill(value, start, end);
    }
    equals(other: Uint8Array): boolean {
      return toHex(this) === toHex(other);
    }
    copy(target: Uint8Array, at = 0, start = 0, end = this.length): number {
      const part = this.subarray(start, Math.min(end, start + target.length - at));
      target.set(part, at);
      return part.length;
    }
  }
  const view = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const type of ["Int8", "Int16", "Int32", "BigInt64", "UInt8", "UInt16", "UInt32", "BigUInt64"]) {
    const name = type.replace("UInt", "Uint") as "Int32";
    for (const order of type.endsWith("8") ? [""] : ["LE", "BE"]) {
      Object.assign(Bytes.prototype, {
        [`read${type}${order}`](this: Bytes, at = 0): number {
          return view(this)[`get${name}`](at, order === "LE");
        },
        [`write${type}${order}`](this: Bytes, value: number, at = 0): number {
          view(this)[`set${name}`](at, value, order === "LE");
          return at + Number(/\d+/.exec(type)) / 8;
        },
      });
    }
  }
  const from = (data: string | number[] | ArrayBuffer, second?: string | number, length?: number): Bytes => {
    if (data instanceof ArrayBuffer) return new Bytes(data, second as number, length);
    return new Bytes(typeof data === "string" ? bytesOf(data, second as string) : Array.from(data));
  };
  const alloc = (size: number, fill = 0): Bytes => new Bytes(size).fill(fill);
  const concat = (parts: Uint8Array[], length?: number): Bytes => {
    const all = parts.flatMap((part) => [...part]);
    return new Bytes(Array.from({ length: length ?? all.length }, (_, i) => all[i] ?? 0));
  };
  Object.assign(Bytes, {
    from,
    alloc,
    allocUnsafe: alloc,
    concat,
    isBuffer: (value: unknown) => value instanceof Bytes,
    byteLength: (data: string, encoding?: string) => bytesOf(data, encoding).length,
  });

  class TextEncoder {
    encode(text = ""): Uint8Array {
      return bytesOf(String(text));
    }
  }
  class TextDecoder {
    readonly settings: readonly [string, object];
    constructor(label = "utf-8", options = {}) {
      this.settings = [label, options];
    }
    decode(bytes: ArrayBufferView = new Uint8Array(), options?: { stream?: boolean }): string {
      if (options?.stream) throw new TypeError("a stream cannot be decoded here");
      return services.decode(toHex(bytesOf(bytes)), ...this.settings);
    }
  }
  const createHash = (algorithm: string): object => {
    let input = "";
    return {
      update(data: string | Uint8Array, encoding?: string): object {
        input += toHex(bytesOf(data, encoding));
        return this;
      },
      digest(encoding?: string): Bytes | string {
        const bytes = from(services.digest(algorithm, input), "hex");
        return encoding ? bytes.toString(encoding) : bytes;
      },
    };
  };
  const atob = (text: string): string => services.atob(String(text));
  const btoa = (text: string): string => services.btoa(String(text));
  return { globals: { atob, btoa, Buffer: Bytes, TextEncoder, TextDecoder }, createHash };
}
