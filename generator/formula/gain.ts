/** Estimates whether a formula gains from WebAssembly, in units of what one product gains there over `bigint`. */
import type { Primitive } from "./primitives.js";
import type { Block, Formula, ResidueNode, Shape, Unit } from "./program.js";
import { leavesOf } from "./shapes.js";
import { walk } from "./steps.js";

/** How often a loop is taken to run, and how long an array is taken to be. */
const TURNS = 64;
/** What it costs to take a `bigint` into the binary, and out of it. */
const [ENTERING, LEAVING] = [1, 2];
/** A call of JavaScript from the binary. */
const IMPORT = 0.03;
const INVERSION = 100;

function nodeGain(node: ResidueNode): number {
  if (node.op === "pow") return node.exponent.toString(2).length;
  return node.op === "inv" ? INVERSION : node.op === "mul" ? 1 : 0;
}

function crossing(shape: Shape, cost: number): number {
  const costs = leavesOf(shape).map((leaf) =>
    leaf.kind === "array" ? TURNS * crossing(leaf.item, cost) : leaf.kind === "residue" ? cost : 0,
  );
  return costs.reduce((sum, each) => sum + each, 0);
}

/** @param toll what crossing costs, as a multiple of the usual */
function netGain(formula: Formula, toll: number): number {
  const [entering, leaving] = [toll * ENTERING, toll * LEAVING];
  const loss = (primitive: Primitive): number => {
    if (primitive === "exactOfResidue") return leaving;
    if (primitive === "residueOfExact") return entering;
    return /exact/i.test(primitive) && primitive !== "exactCopy" ? IMPORT : 0;
  };
  const gains = new Map<Unit, number>();
  const gainOf = (unit: Unit): number => {
    let gain = gains.get(unit) ?? 0;
    if (gains.has(unit)) return gain;
    for (const { statement, depth } of walk<Block>(unit.body)) {
      const times = TURNS ** Math.min(depth, 4);
      if (statement.kind === "block") gain += times * statement.nodes.reduce((sum, node) => sum + nodeGain(node), 0);
      if (statement.kind === "call") gain += times * gainOf(statement.routine);
      if (statement.kind === "apply") gain -= times * loss(statement.primitive);
    }
    gains.set(unit, gain);
    return gain;
  };
  const arriving = formula.parameters.reduce((sum, { shape }) => sum + crossing(shape, entering), 0);
  return gainOf(formula) - arriving - crossing(formula.result, leaving);
}

/** @param onLimbs whether the other choice is JavaScript limbs, to which a `bigint` has to cross too */
export function gainsFromWasm(formula: Formula, onLimbs: boolean): boolean {
  return onLimbs ? netGain(formula, 0) >= 0 : netGain(formula, 1) > 0;
}

/** Whether `bigint` is the faster in JavaScriptCore, where its products are quick and its conversions slow. */
export function isBrief(formula: Formula): boolean {
  return netGain(formula, 3) <= 0;
}
