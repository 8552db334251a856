import type { ClaimedLayout } from "../decompile/header.js";
import type { KernelEntry } from "../layout/kernel-names.js";
import { limbClaims } from "../proof/arguments.js";
import { CONTRACTS } from "../proof/contracts.js";
import { Violation } from "../proof/violation.js";
import type { Failure, FunctionReport } from "./report.js";

export interface VerifyOptions {
  /** Only for the caller's own messages: the proof depends on the text alone. */
  readonly fileName?: string;
  readonly onProgress?: (step: string) => void;
}

/** The findings so far. */
export class Findings {
  subject = "no proof was possible";
  readonly functions: FunctionReport[] = [];
  readonly constants: string[] = [];
  readonly assumptions: string[] = [];
  tableIsChecked = false;
  readonly wasm: string[] = [];
  readonly formulas: string[] = [];
  readonly failures: Failure[] = [];

  /** Records why a check failed. Anything but a violation, or text nested past the stack, is passed on. */
  fail(name: string, error: unknown, line?: number): undefined {
    const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
    const violation = tooDeep ? new Violation("syntax", "the text is nested too deeply") : error;
    if (!(violation instanceof Violation)) throw error;
    this.failures.push({
      name,
      property: violation.property,
      line: violation.line ?? line,
      message: violation.message,
    });
  }

  attempt<Result>(name: string, check: () => Result, line?: number): Result | undefined {
    try {
      return check();
    } catch (error) {
      return this.fail(name, error, line);
    }
  }

  /** @param peak undefined if the proof failed, and 0 if the kernel only moves its inputs */
  kernel(name: string, layout: ClaimedLayout, { operation }: KernelEntry, peak: number | undefined): void {
    if (peak === undefined) {
      this.functions.push({ name, status: "failed" });
      return;
    }
    const contract = CONTRACTS[operation];
    this.functions.push({
      name,
      status: "proved",
      largestIntermediate: peak || limbClaims(layout, contract).limbsIn,
      ...(operation === "mulSmallUnchecked" && { condition: "|k| ≤ MAX_SMALL" }),
    });
  }
}

export function describeLimbs({ limbs, limbBits }: ClaimedLayout): string {
  return `${limbs} ${limbs === 1 ? "limb" : "limbs"} of ${limbBits} bits`;
}
