import { twoTo } from "../../common/integers.js";
import { bindOperands, operandCount, operandName, type Sum } from "../../formula/sum.js";
import { at, range } from "../../ir/at.js";
import { type SumLayout, storedBits, sumType } from "../../layout/extensions/formulas.js";
import { type WordContract, type WordParameter, whole } from "./contract-types.js";

function parametersOf(layout: SumLayout, operands: readonly string[]): WordParameter[] {
  const type = sumType(layout);
  return ["out", ...operands].map((name) => ({ name, role: name === "out" ? "output" : "input", type }));
}

/** On values that are stored times R, a product has one factor R too many, and so the other terms get one. */
export function sumContract(layout: SumLayout, name: string, sum: Sum): WordContract {
  const operands = range(operandCount(sum)).map(operandName);
  const shift = storedBits(layout);
  const terms = bindOperands(sum, operands, (factor, own) =>
    own.map((parameter, i) => ({ coefficient: at(factor, i), parameter })),
  ).map((term) => ({ ...term, coefficient: term.coefficient * (term.right ? 1n : twoTo(shift)) }));
  return {
    name,
    modulus: layout.modulus,
    parameters: parametersOf(layout, operands),
    results: [{ output: "out", shift, relation: "congruent", terms }],
  };
}

/** One contract for each value of the flag. */
export function selectContracts(layout: SumLayout): WordContract[] {
  return ["a", "b"].map((chosen, flag) => {
    const type = { count: 1, bits: 1, cell: "word", low: BigInt(flag), high: BigInt(flag) } as const;
    return {
      name: "select",
      parameters: parametersOf(layout, ["a", "b"]).toSpliced(1, 0, {
        name: "flag",
        role: "input",
        type,
        scalars: true,
      }),
      results: [{ output: "out", shift: 0, relation: "equal", terms: [{ coefficient: 1n, left: whole(chosen) }] }],
    };
  });
}
