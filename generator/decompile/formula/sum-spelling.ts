import { asciiSpelling, type Factor, MAX_OPERANDS, operandCount, type Sum, type Term } from "../../formula/sum.js";

const SCALE = String.raw`([+-]?)(?:(0x[0-9a-f]+|\d+)\*)?`;
const FACTOR = String.raw`([a-h]+|\([^()]+\))`;
const TERM = new RegExp(String.raw`${SCALE}${FACTOR}(?:\*${FACTOR}|(\^2))?`, "g");

function signed(sign: string | undefined, size: string | undefined): bigint {
  return (sign === "-" ? -1n : 1n) * BigInt(size ?? 1);
}

function readFactor(text: string): Factor {
  return [...text.matchAll(new RegExp(`${SCALE}[a-h]+`, "g"))].map(([, sign, size]) => signed(sign, size));
}

/** The sum with this spelling, in a comment or in the name of an export. It is only a claim, which the proof then tests. */
export function readSum(spelling: string): Sum | undefined {
  const ascii = spelling.replaceAll("·", "*").replaceAll("−", "-").replaceAll("²", "^2").replace(/\s/g, "");
  const sum = [...ascii.matchAll(TERM)].map(
    ([, sign, size, left = "", right, square]): Term => ({
      coefficient: signed(sign, size),
      left: readFactor(left),
      right: square ? "square" : right === undefined ? undefined : readFactor(right),
    }),
  );
  return sum.length > 0 && operandCount(sum) <= MAX_OPERANDS && asciiSpelling(sum) === ascii ? sum : undefined;
}
