import { modPow, splitTwos } from "../../common/integers.js";
import { jacobi } from "../../common/primality.js";
import { readBigintHeader } from "../../decompile/bigint/header.js";
import { readBigintSteps } from "../../decompile/bigint/steps.js";
import { checkConstant, constantNames, constantsIn, publicConstants } from "../../decompile/constants.js";
import type { Header } from "../../decompile/header.js";
import { ModuleText } from "../../decompile/module-text.js";
import { checkNames } from "../../decompile/names.js";
import { exportNameOf } from "../../layout/formula-spelling.js";
import { Violation } from "../../proof/violation.js";
import { Findings, type VerifyOptions } from "../findings.js";
import { proveFormulas, type ScriptReader } from "../formula-script.js";
import type { VerifyReport } from "../report.js";
import { verifyBigintBinaries } from "./binaries.js";

/** The constants of square roots and transforms, as their definitions spell them. */
function fieldConstants(m: bigint): Record<string, () => string> {
  const { odd, twos } = splitTwos(m - 1n);
  const root = (): bigint => {
    let g = 2n;
    while (twos > 0 && g < 1n << 16n && jacobi(g, m) !== -1) g++;
    return twos > 0 ? modPow(g, odd, m) : 1n;
  };
  return {
    ROOT_EXPONENT: () => (twos < 2 ? (m + 3n) / 4n : (odd - 1n) / 2n).toString(16),
    TRANSFORM_BITS: () => String(twos),
    TRANSFORM_ROOT: () => `0x${root().toString(16)}n`,
  };
}

function verifyConstants(text: ModuleText, { layout, only }: Header, findings: Findings): void {
  const check = (name: string, test: () => void): void => {
    const passes = (): number => {
      test();
      return findings.constants.push(name);
    };
    findings.attempt(name, passes, text.lineOf(name));
  };
  for (const name of constantsIn(text, layout)) check(name, () => checkConstant(text, layout, name));
  for (const [name, expected] of Object.entries(layout.modulus === undefined ? {} : fieldConstants(layout.modulus))) {
    if (!text.declarationOf(name)) continue;
    check(name, () => {
      const written = text.initializerOf(name)?.getText().replace(/["']/g, "").toLowerCase();
      if (written !== expected()) throw new Violation("constants", `${name} is not what the modulus gives`);
    });
  }
  // Types are capitalised, and JavaScript output has none.
  const owed = only?.filter((name) => !/^[A-Z][a-z]/.test(name)) ?? publicConstants(layout);
  const missing = owed.find((name) => !text.exportedAs(name));
  if (missing) throw new Violation("syntax", `${missing} is not exported, though the header's command asks for it`);
}

function onBigint(text: ModuleText): ScriptReader {
  return {
    bigint: true,
    read: (unit, descriptor) => readBigintSteps(text, unit, descriptor),
    proved: "each block of bigint arithmetic is congruent to the program's",
    tested: "remainderOf, residueOf, inverseOrZero",
  };
}

/** Checks the constants of a module on native `bigint`, and proves its formulas. The rest of it is tested only. */
export async function verifyBigint(source: string, options: VerifyOptions): Promise<VerifyReport> {
  const findings = new Findings();
  const header = findings.attempt("module", () => readBigintHeader(source));
  const text = header && findings.attempt("module", () => new ModuleText(source));
  if (header && text) {
    const { modulus, bits } = header.layout;
    const size = modulus === undefined ? `any modulus below 2^${bits}` : `a ${bits}-bit modulus`;
    findings.subject = `${size}; on native bigint, so there are no limb kernels to prove, and nothing is constant time`;
    findings.attempt("module", () => verifyConstants(text, header, findings));
    await proveFormulas({ text, header, findings, options }, onBigint(text)).catch((error: unknown) =>
      findings.fail("formulas", error),
    );
    await verifyBigintBinaries(text, header, findings, options);
    findings.attempt("module", () => checkNames(text, []));
    const listed = new Set([...findings.functions.map(({ name }) => name), ...constantNames(header.layout)]);
    for (const name of [...text.exported].map(exportNameOf))
      if (!listed.has(name)) findings.functions.push({ name, status: "tested" });
  }
  const { subject, functions, constants, assumptions, wasm, formulas, failures } = findings;
  return { ok: failures.length === 0, subject, functions, constants, assumptions, wasm, formulas, failures };
}
