// Derives Poseidon's constants from the Grain LFSR, by the procedure in its paper (eprint 2019/458).
// `npx tsx examples/poseidon/grain.ts` writes constants.json.
import { writeFileSync } from "node:fs";
import { inv } from "limbsmith/formula";
import { isMain } from "../is-main.js";

const P = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;
const FIELD_BITS = 254;
const FULL_ROUNDS = 8;
/** By the number of inputs, as circomlib has them. */
const PARTIAL_ROUNDS = { 2: 57, 3: 56, 16: 68 } as const;
const TAPS = [0, 13, 23, 38, 51, 62];

/** Gives one number of `FIELD_BITS` bits a call. The register starts as a description of the instance. */
function grain(width: number, partialRounds: number): () => bigint {
  const field = (value: number, bits: number): number[] => Array.from(value.toString(2).padStart(bits, "0"), Number);
  const register = [
    ...field(1, 2), // A prime field
    ...field(0, 4), // The S-box is a power
    ...field(FIELD_BITS, 12),
    ...field(width, 12),
    ...field(FULL_ROUNDS, 10),
    ...field(partialRounds, 10),
    ...field(2 ** 30 - 1, 30),
  ];
  const step = (): number => {
    const bit = TAPS.reduce((sum, tap) => sum ^ register[tap]!, 0);
    register.shift();
    register.push(bit);
    return bit;
  };
  for (let i = 0; i < 160; i++) step();

  return (): bigint => {
    let digits = "";
    while (digits.length < FIELD_BITS) {
      // Bits come in pairs, and the first says whether to keep the second.
      const [keep, bit] = [step(), step()];
      if (keep === 1) digits += bit;
    }
    return BigInt(`0b${digits}`);
  };
}

/**
 * The text of the JSON file for this many inputs. The procedure draws another matrix if the first has a weak
 * subspace. For these instances it keeps the first, so that check is left out: add it before you add a width.
 */
export function constantsJson(inputs: keyof typeof PARTIAL_ROUNDS): string {
  const width = inputs + 1;
  const next = grain(width, PARTIAL_ROUNDS[inputs]);
  const nextBelowP = (): bigint => {
    const x = next();
    return x < P ? x : nextBelowP();
  };
  const row = (draw: () => bigint): bigint[] => Array.from({ length: width }, draw);

  const roundConstants = Array.from({ length: FULL_ROUNDS + PARTIAL_ROUNDS[inputs] }, () => row(nextBelowP));
  const [xs, ys] = [row(next), row(next)];
  const matrix = xs.map((x) => ys.map((y) => inv(x + y, P)));

  const hex = (_: string, x: unknown): unknown => (typeof x === "bigint" ? `0x${x.toString(16).padStart(64, "0")}` : x);
  return `${JSON.stringify({ roundConstants, matrix }, hex, 2)}\n`;
}

if (isMain(import.meta.url)) writeFileSync(new URL("constants.json", import.meta.url), constantsJson(2));
