/** Finds the instructions with the prefix 0xFC in a WebAssembly binary. It knows how long each instruction is, and no more. */

const CODE_SECTION = 10;
const PREFIX = 0xfc;
const VECTOR_PREFIX = 0xfd;
const EXTERNREF = 0x6f;
/** What engines allow a function. A few bytes can declare more locals than any listing could hold. */
const MAX_LOCALS = 50_000;

function within(code: number, first: number, last: number): boolean {
  return code >= first && code <= last;
}

class Cursor {
  position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  byte(): number {
    const byte = this.bytes[this.position++];
    if (byte === undefined) throw new RangeError("the binary ends early");
    return byte;
  }

  /** A LEB128 number, read as unsigned. */
  number(): number {
    let value = 0;
    for (let unit = 1; ; unit *= 128) {
      const byte = this.byte();
      value += (byte & 127) * unit;
      if (byte < 128) return value;
    }
  }

  skipNumbers(count: number): void {
    for (let i = 0; i < count; i++) this.number();
  }

  skipMemoryOperand(): void {
    if (this.number() > 4) throw new RangeError("an access names a memory");
    this.number();
  }
}

function skipVectorInstruction(cursor: Cursor): void {
  const code = cursor.number();
  if (within(code, 0, 11) || within(code, 84, 93)) cursor.skipMemoryOperand();
  if (within(code, 12, 13)) cursor.position += 16;
  if (within(code, 21, 34) || within(code, 84, 91)) cursor.position += 1;
}

/** Moves past one instruction. Returns the position of its second byte if its first is the prefix. */
function skipInstruction(cursor: Cursor): number | undefined {
  const code = cursor.byte();
  if (code === PREFIX) {
    const second = cursor.byte();
    if (second === 10 || second === 11) cursor.skipNumbers(12 - second);
    else if (second < 8 || within(second, 19, 22)) return cursor.position - 1;
    else throw new RangeError(`the instruction 0xfc ${second} is not supported`);
  } else if (code === VECTOR_PREFIX) skipVectorInstruction(cursor);
  else if (within(code, 2, 4)) {
    if (within(cursor.byte(), 0x41, 0x7a)) throw new RangeError("a block has a reference type");
  } else if (code === 0x0e) cursor.skipNumbers(cursor.number() + 1);
  else if ([0x0c, 0x0d, 0x10].includes(code) || within(code, 0x20, 0x25) || within(code, 0x3f, 0x42)) cursor.number();
  else if (within(code, 0x28, 0x3e)) cursor.skipMemoryOperand();
  else if (code === 0x43 || code === 0x44) cursor.position += code === 0x43 ? 4 : 8;
  else if (!([0, 1, 5, 0x0b, 0x0f, 0x1a, 0x1b].includes(code) || within(code, 0x45, 0xc4))) {
    throw new RangeError(`the instruction 0x${code.toString(16)} is not supported`);
  }
  return undefined;
}

function* inFunction(cursor: Cursor): Generator<number> {
  const end = cursor.number() + cursor.position;
  for (let groups = cursor.number(), locals = 0; groups > 0; groups--) {
    locals += cursor.number();
    const type = cursor.byte();
    if (locals > MAX_LOCALS || !(within(type, 0x7b, 0x7f) || type === EXTERNREF))
      throw new RangeError("the locals are not supported");
  }
  while (cursor.position < end) {
    const position = skipInstruction(cursor);
    if (position !== undefined) yield position;
  }
  if (cursor.position !== end) throw new RangeError("an instruction crosses the end of its function");
}

/**
 * The position of the second byte of each saturating truncation and each instruction of wide arithmetic.
 * @throws RangeError if the binary is malformed, or has more than numeric, vector, memory and control instructions, and `table.get`
 */
export function prefixedOpcodes(binary: Uint8Array): number[] {
  const cursor = new Cursor(binary);
  const positions: number[] = [];
  for (cursor.position = 8; cursor.position < binary.length; ) {
    const section = cursor.byte();
    const end = cursor.number() + cursor.position;
    for (let count = section === CODE_SECTION ? cursor.number() : 0; count > 0; count--) {
      for (const position of inFunction(cursor)) positions.push(position);
    }
    cursor.position = end;
  }
  return positions;
}
