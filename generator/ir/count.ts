import type { Program } from "./program.js";

export interface OperationCounts {
  multiplications: number;
  /** Additions and subtractions. A rounding is two. */
  additions: number;
  /** Loads and stores. */
  memory: number;
  calls: number;
}

/** What one call of a routine executes, the routines that it calls included. */
export function countOperations(
  program: Program,
  name: string,
  known: Map<string, OperationCounts> = new Map(),
): OperationCounts {
  const cached = known.get(name);
  if (cached) return cached;
  const counts: OperationCounts = { multiplications: 0, additions: 0, memory: 0, calls: 0 };
  for (const instruction of program.routines.get(name)?.body ?? []) {
    const { op } = instruction;
    if (op === "mul") counts.multiplications++;
    else if (op === "add" || op === "sub" || op === "floor") counts.additions++;
    else if (op === "round") counts.additions += 2;
    else if (op === "load" || op === "store") counts.memory++;
    else if (op === "call") {
      const inner = countOperations(program, instruction.routine, known);
      counts.multiplications += inner.multiplications;
      counts.additions += inner.additions;
      counts.memory += inner.memory;
      counts.calls += inner.calls + 1;
    }
  }
  known.set(name, counts);
  return counts;
}

/** The arithmetic operations, by which plans are ranked. */
export function totalOperations({ multiplications, additions }: OperationCounts): number {
  return multiplications + additions;
}
