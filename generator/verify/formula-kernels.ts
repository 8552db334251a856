/** How the kernels of a formula binary are read and proved, for each instruction set. */
import { liftKernels, type ReadBinary } from "../decompile/formula-wasm/binary.js";
import {
  BOUNDS,
  boundsFrom,
  type ClaimedLayout,
  type Header,
  LIMBS,
  readReductions,
  readShape,
} from "../decompile/header.js";
import type { Sum } from "../formula/sum.js";
import { INT64 } from "../ir/target.js";
import type { BinaryBackEnd } from "../layout/back-ends.js";
import { crossesWithinBounds, crossingOf } from "../layout/crossing.js";
import { type SumLayout, storedBits, sumCrossings, sumType } from "../layout/extensions/formulas.js";
import { integerResidues, type Residues, wideResidues } from "../layout/residue-kernels.js";
import { crossingContracts, requireWide } from "../proof/extensions/contracts.js";
import { selectContracts, sumContract } from "../proof/extensions/formula-contracts.js";
import { proveSelect, proveSum } from "../proof/formula/sum-proof.js";
import { proveRadixChange } from "../proof/radix.js";
import { Violation } from "../proof/violation.js";
import { proveWordKernel } from "./extensions.js";

export interface KernelProver {
  readonly storedBits: number;
  readonly registerBytes: number;
  readonly residues: Residues | undefined;
  /** Proves `select` if there is one, the kernel of each sum, and on limbs `enter` and `leave`. */
  prove(binary: ReadBinary, sums: ReadonlyMap<string, Sum>, onLimbs: boolean): void;
}

function integerProver({ lines, layout: host }: Header, key: string): KernelProver {
  const [reductions, ...figures] = lines.read(key, `(.*); ${LIMBS}; ${BOUNDS}`);
  const Element = boundsFrom(figures.slice(2));
  const layout: ClaimedLayout = {
    ...host,
    target: INT64,
    ...readShape(lines, key, figures, host.bits),
    reductions: readReductions(lines, key, reductions, false),
    bounds: { Element, Loose: Element, Wide: Element },
  };
  const montgomery = layout.reductions.includes("montgomery");
  if (montgomery && (host.modulus as bigint) % 2n === 0n)
    lines.reject(key, "has Montgomery reduction for an even modulus");
  return {
    storedBits: montgomery ? layout.limbs * layout.limbBits : 0,
    registerBytes: 8 * layout.limbs,
    residues: integerResidues(layout, montgomery),
    prove(binary, sums, onLimbs) {
      if (onLimbs && !crossesWithinBounds(host, layout))
        throw new Violation("closure", "what crosses may be outside the bounds", lines.lineOf(key));
      const crossings = onLimbs ? Object.entries(crossingOf(host, layout)) : [];
      const select = binary.listing.exports.has("select") ? ["select"] : [];
      const program = liftKernels(binary, layout, [...select, ...crossings.map(([name]) => name), ...sums.keys()]);
      for (const name of select) proveSelect(program, layout, name);
      for (const [name, change] of crossings) proveRadixChange(program, INT64, name, change);
      for (const [name, sum] of sums) proveSum(program, layout, montgomery, name, sum);
    },
  };
}

function wideProver({ lines, layout: host }: Header, key: string): KernelProver {
  const [reduction, ...figures] = lines.read(key, `(montgomery|solinas); ${LIMBS}$`);
  const [limbs = 0, limbBits = 0] = figures.map(Number);
  const layout = { modulus: host.modulus, reduction, bits: host.bits, limbs, limbBits } as SumLayout;
  if (limbs > 32 || limbBits > 62 || limbs * limbBits < host.bits) lines.reject(key, "is out of range");
  if (layout.modulus % 2n === 0n) lines.reject(key, "needs an odd modulus");
  return {
    storedBits: storedBits(layout),
    registerBytes: 8 * limbs,
    residues: wideResidues(layout),
    prove({ listing, memory }, sums, onLimbs) {
      const crossings = sumCrossings(host, sumType(layout));
      if (onLimbs) requireWide(host, crossings[1].to);
      const contracts = [
        ...(onLimbs ? crossingContracts(crossings) : []),
        ...(listing.exports.has("select") ? selectContracts(layout) : []),
        ...[...sums].map(([name, sum]) => sumContract(layout, name, sum)),
      ];
      for (const contract of contracts) proveWordKernel(listing, contract, memory.tables);
    },
  };
}

export const KERNEL_PROVERS: Readonly<Record<BinaryBackEnd, (header: Header, key: string) => KernelProver>> = {
  wide: wideProver,
  int64: integerProver,
};
