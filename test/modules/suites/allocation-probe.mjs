// Prints, as JSON, how many bytes one warm call of each kernel allocates. The argument is the path of a module.
import { pathToFileURL } from "node:url";
import { GCProfiler, getHeapStatistics } from "node:v8";

const CALLS = 2000;
const ROUNDS = 25;

const module = await import(pathToFileURL(process.argv[2]).href);
const field = module.createMontgomery?.((1n << 255n) - 19n) ?? module;
const [a, b, out] = [field.fromBigInt(-3n), field.fromBigInt(field.MODULUS / 7n), field.create()];
const [loose, wide] = [field.createLoose(), field.createWide()];
const kept = [];
const terms = [a, b, b];

const KERNELS = {
  mul: () => field.mul(out, a, b),
  sqr: () => field.sqr(out, b),
  add: () => field.add(out, a, b),
  sub: () => field.sub(out, a, b),
  neg: () => field.neg(out, b),
  copy: () => field.copy(out, b),
  equals: () => field.equals(a, b),
  isZero: () => field.isZero(b),
  mulWide: () => field.mulWide(wide, a, b),
  sqrWide: () => field.sqrWide(wide, b),
  reduce: () => field.reduce(out, wide),
  addLoose: () => field.addLoose(loose, a, b),
  subLoose: () => field.subLoose(loose, a, b),
  select: () => field.select(out, 1, a, b),
  swap: () => field.swap(1, a, b),
  mulSmall: () => field.mulSmall(out, b, 121665),
  dot: () => field.dot(out, terms, terms),
  create: () => kept.splice(0, 1, field.create()),
};

/** Undefined if a collection ran, which spoils the count. */
function bytesPerCall(call) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  for (let i = 0; i < CALLS; i++) call();
  const after = getHeapStatistics().used_heap_size;
  return profiler.stop().statistics.length === 0 ? (after - before) / CALLS : undefined;
}

/** Until a kernel is optimised, its doubles live on the heap. So this is the least of several rounds. */
function warmBytesPerCall(call) {
  let least = Number.MAX_VALUE;
  for (let round = 0; round < ROUNDS && least >= 1; round++) least = Math.min(least, bytesPerCall(call) ?? least);
  return Math.floor(least);
}

const entries = Object.entries(KERNELS).map(([name, call]) => [name, warmBytesPerCall(call)]);
console.log(JSON.stringify(Object.fromEntries(entries)));
