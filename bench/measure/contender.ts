import { randomBelow, randomBits, randomWords } from "../random.js";

/** What one step of a chain does. A chain starts from x and gives the last x. */
export type Operation =
  | "mul" // x = x·y
  | "sqr" // x = x²
  | "add" // x = x + y
  | "sub" // x = x − y
  | "pow" // x = x^e
  | "powVartime"
  | "multiPow" // x = x^e · y^f
  | "fixedBase" // x = y^e
  | "inv" // x = 1/x + y
  | "invVartime"
  | "jacobi" // x = the sum of the symbols of x·y, x·y², …, which start again after 256
  | "dot" // x = x·y + y²·y³ + y⁴·y⁵ + …, with `count` products
  | "mulAndAdd" // the same, one product at a time
  | "rsa" // x = x^65537, as a bigint before and after
  | "rsaWithContext" // the same, and each step sets up the modulus anew
  | "sqrt" // x = (√x · y)², starting from x²
  | "products" // x = x·y^count, as a bigint before and after
  | "fromBigInt" // the conversions leave x as it is
  | "toBigInt"
  | "fromBytes"
  | "toBytes"
  | "verifySecp256k1" // x = the number of signatures accepted
  | "verifyP256";

/** One side of a comparison. It is JSON, to cross into another process or engine. */
export interface Contender {
  /** The name of a file in bench/contenders. */
  readonly library: "limbsmith" | "curves" | "bigint" | "noble" | "bn" | "ffjavascript" | "mcl" | "openssl";
  readonly operation: Operation;
  /** The compiled module, by its path from the root of the build. */
  readonly module?: string;
  /** For a limb-count module, the function that makes the context. */
  readonly context?: "createMontgomery" | "createBarrett";
  /** For "products", "dot" and "mulAndAdd". */
  readonly count?: number;
}

export interface Operands {
  readonly m: bigint;
  readonly x: bigint;
  readonly y: bigint;
  /** Exponents, one bit shorter than m. */
  readonly e: bigint;
  readonly f: bigint;
}

/** Takes `steps` steps from the start. Converting in and out happens once a call, which lasts a millisecond or more. */
export type Chain = (steps: number) => bigint;
export type Chains = Partial<Record<Operation, Chain>>;

/** The default export of each file in bench/contenders. */
export type Library = (operands: Operands, contender: Contender, module: unknown) => Chains | Promise<Chains>;

function coprime(a: bigint, b: bigint): boolean {
  let [larger, smaller] = [a, b];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger === 1n;
}

/** x and y are units, so that a chain of products cannot decay to zero. */
export function operandsFor(m: bigint): Operands {
  const next = randomWords(1);
  const unit = (): bigint => {
    const candidate = randomBelow(m, next);
    return coprime(m, candidate) ? candidate : unit();
  };
  const exponent = (): bigint => randomBits(m.toString(2).length - 1, next) | 1n;
  return { m, x: unit(), y: unit(), e: exponent(), f: exponent() };
}

/** first·y, first·y², and so on. */
export function progression(first: bigint, { m, y }: Operands, length: number): bigint[] {
  let term = first;
  return Array.from({ length }, () => {
    term = (term * y) % m;
    return term;
  });
}

let instances = 0;

/** A query string makes a new instance of a module, whose functions share no type feedback with any other. */
export function importFresh(pathFromRoot: string): Promise<unknown> {
  const url = new URL(`../../${pathFromRoot}?instance=${instances++}`, import.meta.url);
  return import(url.href);
}

export async function loadChain(contender: Contender, operands: Operands): Promise<Chain> {
  const library = (await importFresh(`bench/contenders/${contender.library}.js`)) as { default: Library };
  const module = contender.module === undefined ? undefined : await importFresh(contender.module);
  const chain = (await library.default(operands, contender, module))[contender.operation];
  if (!chain) throw new Error(`${contender.library} has no chain for ${contender.operation}`);
  return chain;
}
