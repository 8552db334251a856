import { ok } from "node:assert/strict";

export type LimbType = "Element" | "Loose" | "Wide";

function figures(code: string, pattern: RegExp): number[] {
  const match = pattern.exec(code);
  ok(match, `the header has no line like ${pattern}`);
  return match.slice(1).map(Number);
}

/** The bound that a module's header states for each of the `count` limbs of a type. */
export function statedBounds(code: string, type: LimbType, count: number): number[] {
  const [limb = 0, top = 0] = figures(
    code,
    new RegExp(`^// ${type}: +\\|limb\\| ≤ (\\d+), \\|top limb\\| ≤ (\\d+)$`, "m"),
  );
  return [...new Array(count - 1).fill(limb), top];
}

/** The side of a tile, or 0 if each kernel is one function. */
export function tileSide(code: string): number {
  return figures(code, /^\/\/ Kernels: +(?:one function each|fixed schedules of tiles, (\d+) limbs)/m)[0] || 0;
}

export function wasmLimbs(code: string): number {
  return figures(code, /^\/\/ Wasm: .*; (\d+) limbs of/m)[0] ?? 0;
}
