import { buildInversionKernels, buildPowerKernels } from "../../../kernels/extensions/index.js";
import { gcdLayout, type WordLayout, wordMemory } from "../../../layout/extensions/layout.js";
import type { Host } from "../../../layout/extensions/numbers.js";
import { assembleBinary, type Binary, stepOperands } from "../driver.js";
import { printWordRoutine } from "./print.js";

/** The binary for one instruction set. It serves any odd modulus of the layout's size. */
export function assembleWords(layout: WordLayout, host: Host): Promise<Binary> {
  const gcd = layout.set === "wide" ? gcdLayout(layout) : undefined;
  const { addresses, table, tape } = wordMemory(layout);
  const [powers, inversion] = [buildPowerKernels(layout, host), gcd ? buildInversionKernels(layout) : []];
  const calls = [...powers, ...inversion].map(({ name, parameters }) => {
    const operands = stepOperands(name, gcd?.limbs ?? 0);
    return [name, `(call $${name} ${parameters.map((parameter) => operands[parameter.name]).join(" ")})`];
  });
  return assembleBinary({
    ...layout,
    routines: [
      ...powers.map((routine) => printWordRoutine(routine, addresses)),
      ...inversion.map((routine) => printWordRoutine(routine, wordMemory(layout, gcd).addresses)),
    ],
    data: [],
    calls: Object.fromEntries(calls),
    gcd,
    simd: layout.set === "fma",
    tables: table,
    context: table,
    tape,
  });
}
