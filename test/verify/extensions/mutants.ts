import { encodeWat } from "../../../generator/ir/wasm/codec.js";
import { seeded, spread } from "../random.js";
import { mismatchIn } from "./oracle.js";
import { objectionTo } from "./subjects.js";

const bump = (step) => (x) => `${BigInt(x) + step}`;
const flip = (bit) => (x) => `0x${(BigInt(x) ^ (1n << bit)).toString(16)}`;

const CHANGES = [
  ["flipped sign", /(?<=i64\.|x2\.)add/, () => "sub"],
  ["flipped sign", /(?<=i64\.|x2\.)sub/, () => "add"],
  ["dropped term", /i64\.add128/, () => "drop drop"],
  ["dropped term", /i64\.(?:add|sub|or)\b|i64x2\.add/, () => "drop"],
  ["dropped carry", /i64\.add128/, () => "i64.add128 drop i64.const 0"],
  ["dropped high word", /i64\.mul_wide_./, () => "i64.mul i64.const 0"],
  ["signedness", /(?<=mul_wide_|shr_)u/, () => "s"],
  ["signedness", /(?<=mul_wide_|shr_|i64_)s/, () => "u"],
  ["dropped mask", /i64\.and/, () => "drop"],
  ["constant", /(?<=i64\.const )-?\d+/, bump(1n)],
  ["constant", /(?<=i64\.const )[1-9]\d*/, bump(-1n)],
  ["low bit of a bias", /(?<=v128\.const i32x4 )0x\w+/, flip(0n)],
  ["exponent of a bias", /(?<=v128\.const i32x4 \w+ )0x\w+/, flip(20n)],
  ["bias of the second lane", /(?<=v128\.const i32x4 \w+ \w+ \w+ )0x\w+/, flip(19n)],
  ["dropped addend", /f64x2\.relaxed_madd/, () => "drop f64x2.mul"],
  ["other lanes", /(?<=shuffle )(?:0x\w+ ){7}0x\w+/, () => "0 1 2 3 4 5 6 7"],
  ["one lane", /load64_splat/, () => "load64_zero"],
  ["one lane", /(?<=v128\.)load\b/, () => "load64_zero"],
  ["a lane too many", /load64_zero/, () => "load"],
  ["dropped store", /(?:[if]64|v128)\.store\b.*?(?=\)|$)/, () => "drop drop"],
  ["dropped conversion", /i64\.trunc_f64_s/, () => "i64.reinterpret_f64"],
  ["offset", /(?<=offset=)\d+/, bump(8n)],
  ["address", /(?<=i32\.const )\d+/, bump(8n)],
  ["swapped local", /(?<=local\.get )[1-9]\d*/, bump(-1n)],
  ["repeated call", /call \d+/, (call) => `${call} ${call}`],
];

/** Each function of a listing, with the kernels that reach it. */
function kernelsByFunction(text, contracts) {
  const bodies = text.split(/\n {2}\(func /).slice(1);
  const users = new Map();
  for (const contract of contracts) {
    const reached = new Set([new RegExp(`export "${contract.name}" \\(func (\\d+)`).exec(text)[1]]);
    for (const index of reached) for (const [, callee] of bodies[index].matchAll(/call (\d+)/g)) reached.add(callee);
    for (const index of reached) users.set(index, [...(users.get(index) ?? []), contract]);
  }
  return users;
}

function mutantsOf({ text, contracts }) {
  const users = kernelsByFunction(text, contracts);
  const mutants = [];
  let where = "";
  for (const { 0: line, index: lineStart } of text.matchAll(/.+/g)) {
    if (line.startsWith("  (")) where = /^ {2}\(func \(;(\d+)/.exec(line)?.[1] ?? "";
    for (const [kind, pattern, change] of users.has(where) ? CHANGES : []) {
      const match = pattern.exec(line);
      if (!match) continue;
      const start = lineStart + match.index;
      mutants.push({
        kind,
        where,
        start,
        end: start + match[0].length,
        replacement: change(match[0]),
        contracts: users.get(where),
      });
    }
  }
  return mutants;
}

/** Tries to prove a seeded sample of a subject's mutants, and runs those that pass. One that is not valid is skipped. */
export async function tryMutants(subject, count, seed) {
  const { text, table } = subject;
  const outcome = { rejected: 0, equivalent: [], escaped: [] };
  const sample = spread(mutantsOf(subject), ({ kind, where }) => `${kind} in ${where}`, count, seeded(seed));
  for (const { kind, where, start, end, replacement, contracts } of sample) {
    const changed = text.slice(0, start) + replacement + text.slice(end);
    const binary = await encodeWat(changed).catch(() => undefined);
    if (!binary) continue;
    if (await objectionTo(binary, contracts, table)) {
      outcome.rejected++;
      continue;
    }
    const faults = await Promise.all(contracts.map((contract) => mismatchIn(changed, contract, table, 60)));
    outcome[faults.some(Boolean) ? "escaped" : "equivalent"].push(`${kind} in ${where}: ${replacement}`);
  }
  return outcome;
}
