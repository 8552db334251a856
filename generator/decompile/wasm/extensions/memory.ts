import { Violation } from "../../../proof/violation.js";
import type { Double } from "./doubles.js";
import type { Word } from "./integers.js";

/** What 64 bits of memory, of the stack or of a vector hold. */
export type Lane = Word | Double;

export interface Region {
  readonly name: string;
  readonly length: number;
  readonly writable: boolean;
  readonly cells: (Lane | undefined)[];
  /** The outputs that may be this very array. */
  readonly aliases: readonly Region[];
}

/** A byte of a parameter's array, or of memory from its start. */
export interface Address {
  readonly kind: "address";
  readonly region: Region | undefined;
  readonly offset: number;
}

/** The memory that one call may touch: its parameters, and the scratch and the table that follows it. */
export class Memory {
  constructor(
    private readonly scratch: Region,
    private readonly table: Region,
  ) {}

  load(address: Address, extra: number): Lane {
    const [{ name, cells, aliases }, index] = this.locate(address, extra);
    if (aliases.some((output) => output.cells[index])) {
      throw new Violation("shape", `${name}[${index}] is read after a result that may share its place is written`);
    }
    const lane = cells[index];
    if (!lane) throw new Violation("shape", `${name}[${index}] is read before it is written`);
    return lane;
  }

  store(address: Address, extra: number, lane: Lane): void {
    const [{ name, cells, writable }, index] = this.locate(address, extra);
    if (!writable) throw new Violation("shape", `${name} is written, and is not an output`);
    cells[index] = lane;
  }

  private locate(address: Address, extra: number): [Region, number] {
    const cell = (address.offset + extra) / 8;
    const inTable = !address.region && cell >= this.scratch.length;
    const region = address.region ?? (inTable ? this.table : this.scratch);
    const index = inTable ? cell - this.scratch.length : cell;
    if (!Number.isInteger(index) || index >= region.length) {
      throw new Violation("shape", `${region.name}[${index}] is out of range`);
    }
    return [region, index];
  }
}
