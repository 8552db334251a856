import { twoTo } from "../common/integers.js";
import { type Header, LIMBS } from "../decompile/header.js";
import { type SumLayout, storedBits, sumCrossings, sumType } from "../layout/extensions/formulas.js";
import { crossingContracts, requireWide } from "../proof/extensions/contracts.js";
import { selectContracts, sumContract } from "../proof/extensions/formula-contracts.js";
import { proveWordKernel } from "./extensions.js";
import type { KernelProver } from "./formula-wasm.js";

/** The kernels of formulas on wide arithmetic. They use no memory but their operands. */
export function wideProver({ lines, layout: host }: Header, key: string): KernelProver {
  const [reduction, ...figures] = lines.read(key, `(montgomery|solinas); ${LIMBS}$`);
  const [limbs = 0, limbBits = 0] = figures.map(Number);
  const layout = { modulus: host.modulus, reduction, bits: host.bits, limbs, limbBits } as SumLayout;
  if (limbs > 32 || limbBits > 62 || limbs * limbBits < host.bits) lines.reject(key, "is out of range");
  if (layout.modulus % 2n === 0n) lines.reject(key, "needs an odd modulus");
  return {
    storedFactor: twoTo(storedBits(layout)),
    registerBytes: 8 * limbs,
    prove({ listing }, sums) {
      const crossings = sumCrossings(host, sumType(layout));
      requireWide(host, crossings[1].to);
      const contracts = [
        ...crossingContracts(crossings),
        ...selectContracts(layout),
        ...[...sums].map(([name, sum]) => sumContract(layout, name, sum)),
      ];
      for (const contract of contracts) proveWordKernel(listing, contract);
    },
  };
}
