import type { Chain, ChainStep } from "./chain.js";
import type { Power } from "./powers.js";

/** Gives each power a register, reusing one as soon as its value has been read for the last time. */
export function allocateRegisters(powers: readonly Power[]): Chain {
  const lastReader = new Map<number | undefined, Power>();
  for (const power of powers) lastReader.set(power.left, power).set(power.right, power);

  const registerOf = [0];
  const free: number[] = [];
  let registers = 1;
  const steps = powers.map((power): ChainStep => {
    const release = (operand: number | undefined): void => {
      if (operand !== undefined && operand !== 0 && lastReader.get(operand) === power) {
        free.push(registerOf[operand] as number);
      }
    };
    const { left, right, squarings } = power;
    // The squarings overwrite `out` before `right` is read, so in that case `right` is released only afterwards.
    if (squarings === 0) release(right);
    if (left !== right) release(left);
    const out = free.pop() ?? registers++;
    if (squarings > 0) release(right);
    registerOf.push(out);
    return {
      out,
      left: registerOf[left] as number,
      right: right === undefined ? undefined : registerOf[right],
      squarings,
    };
  });

  return {
    steps,
    registers,
    result: steps.at(-1)?.out ?? 0,
    squarings: steps.reduce((total, step) => total + step.squarings, 0),
    multiplications: steps.filter((step) => step.right !== undefined).length,
  };
}
