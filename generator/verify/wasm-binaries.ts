/** What format 2 adds to embedded WebAssembly: kernels that cross from JavaScript's limbs, and later instruction sets. */
import { twoTo } from "../common/integers.js";
import type { ClaimedLayout, Header } from "../decompile/header.js";
import type { ModuleText } from "../decompile/module-text.js";
import { binaryIn, type Listing, listingOf, reject } from "../decompile/wasm/binary.js";
import { Descriptor } from "../decompile/wasm/descriptor.js";
import { readWordsHeader } from "../decompile/wasm/header.js";
import { tapeOf } from "../decompile/wasm/lift.js";
import { checkFigures } from "../decompile/wasm/memory.js";
import { type Crossing, leavingCounts, plainCrossings, wordCrossings } from "../layout/extensions/crossings.js";
import { gcdLayout, type InstructionSet, wordMemory } from "../layout/extensions/layout.js";
import { LONG_BITS } from "../layout/extensions/longs.js";
import { leavingDigits } from "../layout/extensions/numbers.js";
import { hasDivsteps } from "../layout/inversion.js";
import type { WordContract } from "../proof/extensions/contract-types.js";
import { crossingContracts, requireWide, wordContracts } from "../proof/extensions/contracts.js";
import { Violation } from "../proof/violation.js";
import { proveWordKernel } from "./extensions.js";
import type { Findings, VerifyOptions } from "./findings.js";

/** One run of `verify` on a module with WebAssembly. */
export interface WasmRun {
  readonly text: ModuleText;
  readonly header: Header;
  readonly findings: Findings;
  readonly options: VerifyOptions;
}

const PROBES = { wide: "hasWideArithmetic", fma: "hasFusedMultiplyAdd" };

function proveAll(
  { findings, options }: WasmRun,
  prefix: string,
  listing: Listing,
  contracts: readonly WordContract[],
  line: number | undefined,
  scratchBytes = 0,
): void {
  for (const contract of contracts) {
    const name = `${prefix}.${contract.name}`;
    options.onProgress?.(`proving the text: ${name}`);
    const failures = findings.failures.length;
    findings.attempt(name, () => proveWordKernel(listing, contract, scratchBytes), line);
    findings.functions.push({ name, status: findings.failures.length === failures ? "proved" : "failed" });
  }
}

/** The bits of R, or 0 for a reduction that stores values as they are. */
function montgomeryBits({ limbs, limbBits, reductions }: ClaimedLayout): number {
  return reductions[0] === "montgomery" ? limbs * limbBits : 0;
}

/** A product with the factor takes x·R to x·R′, where R′ = 2^bits is the binary's, and divides by R′ itself. */
function checkEntryFactor(descriptor: Descriptor, host: ClaimedLayout, bits: number): void {
  const { modulus } = host;
  if (modulus === undefined) return;
  const holds = (factor: bigint): boolean =>
    factor < modulus && (factor * twoTo(montgomeryBits(host)) - twoTo(2 * bits)) % modulus === 0n;
  descriptor.requireBigInt("entryFactor", "the factor between the two stored forms", holds);
}

function checkShape(descriptor: Descriptor, figures: Readonly<Record<string, number>>): void {
  for (const [name, figure] of Object.entries(figures))
    descriptor.figure(name, `${figure}`, (value) => value === figure);
}

/** A module on `bigint` reads as many words as each binary writes. */
function checkLeavingWords(descriptor: Descriptor, host: ClaimedLayout, crossings: readonly Crossing[]): void {
  if (host.limbBits === LONG_BITS) checkShape(descriptor, leavingCounts(crossings));
}

function checkLeavingDigits({ text, header: { layout } }: WasmRun): void {
  const digits = leavingDigits(layout);
  if (layout.limbBits !== LONG_BITS) requireWide(layout, digits);
  const count = text.initializerOf("WASM_LEAVING_DIGITS");
  if (count && count.getText() !== `${digits.count}`) {
    throw new Violation("constants", `WASM_LEAVING_DIGITS is not ${digits.count}`, text.lineOf("WASM_LEAVING_DIGITS"));
  }
}

export function verifyPlainCrossings(
  run: WasmRun,
  descriptor: Descriptor,
  listing: Listing,
  layout: ClaimedLayout,
): void {
  const { text, header, findings } = run;
  const inverts = Number(hasDivsteps(layout));
  findings.attempt("wasm", () => {
    checkEntryFactor(descriptor, header.layout, montgomeryBits(layout));
    checkShape(descriptor, { block: 0, gcdLimbs: inverts * layout.limbs, gcdLimbBits: inverts * layout.limbBits });
    checkLeavingDigits(run);
    checkLeavingWords(descriptor, header.layout, plainCrossings(header.layout, layout));
  });
  proveAll(run, "wasm", listing, crossingContracts(plainCrossings(header.layout, layout)), text.lineOf("WASM_BINARY"));
}

/** Proves the kernels of the binary for an instruction set, if the module has one. */
export async function verifyInstructionSet(run: WasmRun, set: InstructionSet): Promise<void> {
  const { text, header, findings } = run;
  const name = `WASM_${set.toUpperCase()}`;
  const bytes = `${name}_BINARY`;
  if (!text.variables.has(name) && !text.variables.has(bytes)) return;
  const { layout, digest } = readWordsHeader(header, set) ?? reject(`the header does not describe ${bytes}`);
  const binary = binaryIn(text.initializerOf(bytes) ?? reject(`${bytes} is missing`), digest);
  const listing = await listingOf(binary);
  if (listing.data.length > 0) reject("data does not belong in the binary");
  const contracts = wordContracts(layout, header.layout);
  const { table, tape } = wordMemory(layout);
  const onTape = contracts.flatMap((contract) => (contract.modulus ? contract.name : []));
  if (tapeOf(listing, onTape) !== tape) reject("the tape does not follow the table");

  const descriptor = new Descriptor(text, name, bytes);
  const gcd = set === "wide" ? gcdLayout(layout) : { limbs: 0, limbBits: 0 };
  checkFigures(descriptor.figure, { ...layout, tables: table / 4, context: table / 4, tape: tape / 4 });
  checkShape(descriptor, { block: layout.block, gcdLimbs: gcd.limbs, gcdLimbBits: gcd.limbBits });
  checkEntryFactor(descriptor, header.layout, layout.limbs * layout.limbBits);
  checkLeavingWords(descriptor, header.layout, wordCrossings(header.layout, layout));
  descriptor.requireName("isSupported", PROBES[set]);

  proveAll(run, `wasm.${set}`, listing, contracts, text.lineOf(bytes), table);
  findings.functions.push({ name: `wasm.${set}.run`, status: "tested" });
  findings.wasm.push(
    `the ${binary.length} bytes for "${set}" likewise, for any odd modulus, given a table that holds m, m′ and the residues defined by them`,
    ...(set === "fma"
      ? ["their proof takes relaxed_madd to round once, which the module tests before it uses them"]
      : []),
  );
}
