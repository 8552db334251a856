import { readFileSync } from "node:fs";
import { type Choice, choosePlan } from "../../generator/compile/best-plan.js";
import { toSpec } from "../../generator/input/options.js";
import type { Plan } from "../../generator/layout/plan.js";
import { randomEven, randomOdd } from "../modules/suites/moduli.js";

/** `odd:N` and `even:N` are seeded numbers of N bits, `bits:N` and `limbs:N` ask for a limb-count module. */
function optionsOf(request: string): object {
  const [subject, ...flags] = request.split(" ");
  const [kind, size] = subject.split(":");
  const random = { odd: randomOdd, even: randomEven }[kind];
  const base = random ? { modulus: random(Number(size)) } : size ? { [kind]: Number(size) } : { modulus: subject };
  return Object.assign(base, ...flags.map((flag) => (/^\d/.test(flag) ? { limbBits: +flag } : { reduction: flag })));
}

export function choiceFor(request: string): Choice {
  return choosePlan(toSpec(optionsOf(request)), () => {});
}

/** The reduction and the layout of a plan, as released-layouts.txt spells them. */
export function layoutOf({ reductions, limbs, limbBits }: Plan): string {
  return `${reductions.join(",")} ${limbs}x${limbBits}`;
}

/** [request, layout] as version 0.1.0 planned it. Users store `toRaw` values, so no row may ever change. */
export function releasedLayouts(): string[][] {
  const text = readFileSync(new URL("released-layouts.txt", import.meta.url), "utf8");
  return text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(" -> "));
}
