import { twoTo } from "../common/integers.js";
import { exportedAs, type Listing } from "../decompile/wasm/binary.js";
import { low } from "../decompile/wasm/extensions/integers.js";
import { Machine } from "../decompile/wasm/extensions/machine.js";
import { type Lane, Memory, type Region } from "../decompile/wasm/extensions/memory.js";
import { range } from "../ir/at.js";
import { limbCell, type WordLayout, wordTable } from "../layout/extensions/layout.js";
import { digitIntervals, type NumberType } from "../layout/extensions/numbers.js";
import type { WordContract, WordParameter } from "../proof/extensions/contract-types.js";
import { Graph, type Node } from "../proof/extensions/graph.js";
import type { Digits } from "../proof/extensions/identity.js";
import { proveResult } from "../proof/extensions/result.js";
import { Violation } from "../proof/violation.js";

function laneOf(node: Node, cell: NumberType["cell"]): Lane {
  return cell === "double" ? { kind: "double", node, shift: 0 } : low(node);
}

function region(name: string, length: number, writable: boolean, cells: Lane[] = [], aliases: Region[] = []): Region {
  return { name, length, writable, cells, aliases };
}

function symbolicTable(graph: Graph, layout: WordLayout): Lane[] {
  const [bits, cell] = [layout.limbBits, limbCell(layout)];
  return wordTable(layout).flatMap(([name, count]) => {
    const high = twoTo(name === "modulus" || name === "shift" ? layout.bits : count * bits) - 1n;
    const digits = digitIntervals({ count, bits, cell, low: 0n, high });
    return digits.map((interval, index) => laneOf(graph.input(interval, { name, index }), cell));
  });
}

function symbolicInput(graph: Graph, { type, scalars }: WordParameter): Digits {
  const intervals = scalars ? range(type.count).map(() => type) : digitIntervals(type);
  return {
    ...type,
    digits: intervals.map((interval) =>
      scalars && type.low === type.high ? graph.constant(type.low) : graph.input(interval),
    ),
  };
}

/** The digits that a kernel left in an output. Full limbs are read as unsigned, but for a top one that may not wrap. */
function storedDigits(machine: Machine, { name, cells }: Region, type: NumberType): Node[] {
  const wraps = type.high === twoTo(64 * type.count) - 1n;
  return range(type.count).map((index) => {
    const lane = cells[index];
    if (!lane) throw new Violation("shape", `${name}[${index}] is never written`);
    if (type.cell === "double") return machine.doubles.integer(machine.double(lane));
    const unsigned = type.bits === 64 && (wraps || index < type.count - 1);
    return machine.integers[unsigned ? "unsigned" : "congruent"](machine.word(lane));
  });
}

/**
 * Proves a function that a binary exports against its contract, for all inputs.
 * @param scratchBytes how much of the start of memory it may use. The table, if the contract has one, comes next
 * @throws Violation
 */
export function proveWordKernel(listing: Listing, contract: WordContract, scratchBytes = 0): void {
  const graph = new Graph();
  const table = typeof contract.modulus === "object" ? symbolicTable(graph, contract.modulus) : [];
  const inputs = new Map<string, Digits>();
  const regions = new Map<string, Region>();
  const outputs: Region[] = [];
  for (const parameter of contract.parameters) {
    const { name, role, type } = parameter;
    if (role !== "output") inputs.set(name, symbolicInput(graph, parameter));
    const cells = inputs.get(name)?.digits.map((digit) => laneOf(digit, type.cell));
    const mayBeOutput = role === "input" && contract.parameters[0]?.type === type;
    regions.set(name, region(name, type.count, role !== "input", cells, mayBeOutput ? outputs : []));
    if (role === "output") outputs.push(regions.get(name) as Region);
  }
  const memory = new Memory(region("scratch", scratchBytes / 8, true), region("table", table.length, false, table));
  const machine = new Machine(listing, graph, memory);
  const args = [...regions.values()].map((array) => ({ kind: "address", region: array, offset: 0 }) as const);
  machine.run(exportedAs(listing, contract.name), args);
  for (const result of contract.results) {
    const { type, resultType = type } = contract.parameters.find(({ name }) => name === result.output) as WordParameter;
    const digits = storedDigits(machine, regions.get(result.output) as Region, resultType);
    proveResult({ graph, contract, inputs }, result, digits, resultType);
  }
}
