/** Runs a kernel on machine words, and judges its results against its contract with plain `bigint`. */
import { Random } from "../../support/random.js";
import { EXACT, emulatedListing } from "./emulate.js";

const twoTo = (bits) => 1n << BigInt(bits);
/** The operands are far enough apart, and from the table, for a stray access to meet none of them. */
const SPACING = 4096;

function digitsOf(x, { count, bits }) {
  return Array.from({ length: count }, (_, i) =>
    i < count - 1 ? BigInt.asUintN(bits, x >> BigInt(bits * i)) : x >> BigInt(bits * i),
  );
}

function write(memory, address, digits, cell) {
  for (const [i, digit] of digits.entries()) {
    if (cell === "double") memory.setFloat64(address + 8 * i, Number(digit), true);
    else memory.setBigInt64(address + 8 * i, digit, true);
  }
}

function read(memory, address, { count, bits, cell }) {
  return Array.from({ length: count }, (_, i) => {
    if (cell !== "double") return memory[bits === 64 ? "getBigUint64" : "getBigInt64"](address + 8 * i, true);
    const digit = memory.getFloat64(address + 8 * i, true);
    return Number.isInteger(digit) ? BigInt(digit) : twoTo(100);
  });
}

/** An end of the interval, or a number whose digits are all empty or full, or any. */
function extreme(random, { low, high, count, bits }, kind) {
  const span = high - low + 1n;
  if (kind === 0) return random.int(3) ? high : low;
  if (kind === 2) return low + random.below(span);
  let x = 0n;
  for (let i = 0; i < count; i++) x = (x << BigInt(bits)) | (random.int(3) ? twoTo(bits) - 1n : BigInt(random.int(2)));
  return low + (x % span);
}

function writeTable(memory, address, m, { set, bits, limbs, limbBits, block }) {
  const step = twoTo(limbBits * block);
  let mPrime = 0n;
  for (let bit = 1n; bit < step; bit *= 2n) if ((m * mPrime + 1n) & bit) mPrime += bit;
  const last = limbs * limbBits < bits + 2 ? twoTo(limbs * limbBits) - m : (m * mPrime + 1n) / step;
  const digits = [m, mPrime, last].flatMap((x, i) => digitsOf(x, { count: i === 1 ? block : limbs, bits: limbBits }));
  write(memory, address, digits, set === "fma" ? "double" : "word");
}

function judge(result, type, digits, inputs, m) {
  const value = digits.reduceRight((sum, digit) => (sum << BigInt(type.bits)) + digit, 0n);
  const form = (multiples) => multiples.reduce((sum, x) => sum + x.coefficient * inputs[x.parameter][x.index ?? 0], 0n);
  const expected = result.terms.reduce(
    (sum, t) => sum + t.coefficient * form(t.left) * (t.right ? form(t.right) : 1n),
    0n,
  );
  const error = expected - (value << BigInt(result.shift));
  const holds = {
    congruent: () => error % m === 0n,
    equal: () => error === 0n,
    floor: () => error >> BigInt(result.shift) === 0n,
  };
  if (!holds[result.relation]()) return "is wrong";
  const [least, most] = type.balanced ? [-twoTo(type.bits - 1), twoTo(type.bits - 1)] : [0n, twoTo(type.bits) - 1n];
  const spoilt = value < type.low || value > type.high || digits.slice(0, -1).some((d) => d < least || d > most);
  return spoilt ? "leaves its bounds" : undefined;
}

/** What goes wrong on extreme and random operands, in place and not, or undefined if nothing does. */
export async function mismatchIn(listing, contract, tableAddress, rounds) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(await emulatedListing(listing)), {
    emulated: EXACT,
  });
  const { parameters, modulus } = contract;
  const first = exports.memory.grow(3) * 65536;
  const memory = new DataView(exports.memory.buffer);
  const random = new Random(rounds);
  for (let round = 0; round < rounds; round++) {
    let m = modulus;
    if (typeof modulus === "object") {
      m = [twoTo(modulus.bits) - 1n, random.ofBits(modulus.bits) | 1n, 3n, twoTo(modulus.bits - 1) + 1n][round % 4];
      writeTable(memory, tableAddress, m, modulus);
    }
    const addresses = parameters.map((_, i) => first + SPACING * i);
    const last = parameters.at(-1);
    if (round % 5 === 0 && parameters[0].role === "output" && last.type === parameters[0].type)
      addresses[0] = addresses.at(-1);
    const inputs = {};
    for (const [i, { name, type, scalars }] of parameters.entries()) {
      inputs[name] = Array.from({ length: scalars ? type.count : 1 }, () => extreme(random, type, round % 3));
      write(memory, addresses[i], scalars ? inputs[name] : digitsOf(inputs[name][0], type), type.cell);
    }
    try {
      exports[contract.name](...addresses);
    } catch (error) {
      return `${contract.name} traps: ${error.message}`;
    }
    for (const result of contract.results) {
      const index = parameters.findIndex(({ name }) => name === result.output);
      const type = parameters[index].resultType ?? parameters[index].type;
      const fault = judge(result, type, read(memory, addresses[index], type), inputs, m);
      if (fault) return `${contract.name} ${fault}`;
    }
  }
  return undefined;
}
