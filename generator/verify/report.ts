import { type Property, showMagnitude } from "../proof/violation.js";

/** How far one function is vouched for. */
export interface FunctionReport {
  readonly name: string;
  /** `exact` is a helper of tested code that is proved never to round or overflow, and no more than that. */
  readonly status: "proved" | "exact" | "tested" | "failed";
  /** The largest magnitude of any intermediate value, when the function was analysed. */
  readonly largestIntermediate?: number;
  /** The arguments that the proof covers, when the function takes others too. */
  readonly condition?: string;
}

export interface Failure {
  /** The function or constant, or "module". */
  readonly name: string;
  readonly property: Property;
  readonly line: number | undefined;
  readonly message: string;
}

export interface VerifyReport {
  /** Whether everything that can be proved was. */
  readonly ok: boolean;
  /** The modulus, the reduction and the layout. */
  readonly subject: string;
  readonly functions: readonly FunctionReport[];
  /** The constants that match their definitions. */
  readonly constants: readonly string[];
  /** What the proof takes for granted about the constants of a context. */
  readonly assumptions: readonly string[];
  /** Whether a context checks those assumptions when it is made. */
  readonly tableIsChecked?: boolean;
  /** What was, and was not, established about embedded WebAssembly. */
  readonly wasm: readonly string[];
  /** The same about its formulas. */
  readonly formulas?: readonly string[];
  readonly failures: readonly Failure[];
}

const LABELS = {
  proved: "proved",
  exact: "tested only, no overflow proved",
  tested: "tested only",
  failed: "FAILED",
} as const;

/** A report as the command prints it. */
export function formatReport(report: VerifyReport, fileName: string): string {
  const width = Math.max(0, ...report.functions.map(({ name }) => name.length));
  const section = (title: string, items: readonly string[]): string[] =>
    items.length === 0 ? [] : [`  ${title}`, ...items.map((item) => `    - ${item}`)];
  const proved = report.functions.filter(({ status }) => status === "proved").length;
  const count = report.failures.length;
  return [
    `${fileName}: ${report.subject}`,
    ...report.functions.map(({ name, status, largestIntermediate: peak, condition }) => {
      const largest = peak ? `; largest intermediate ${showMagnitude(peak)}` : "";
      return `  ${name.padEnd(width)}  ${LABELS[status]}${condition ? ` for ${condition}` : ""}${largest}`;
    }),
    ...(report.constants.length > 0
      ? [`  Constants that match their definitions: ${report.constants.join(", ")}`]
      : []),
    ...section(
      `The proof assumes${report.tableIsChecked ? ", and each context checks when it is made," : ""} that ${report.tableIsChecked ? "its" : "a context's"} table holds, in balanced digits:`,
      report.assumptions,
    ),
    ...section("WebAssembly:", report.wasm),
    ...section("Formulas:", report.formulas ?? []),
    ...report.failures.map(
      ({ name, line, property, message }) => `${fileName}:${line ?? 1}: ${name}: ${property}: ${message}`,
    ),
    report.ok
      ? `OK: ${proved} ${proved === 1 ? "function" : "functions"} proved for all inputs.`
      : `FAILED: ${count} ${count === 1 ? "problem" : "problems"}.`,
    "",
  ].join("\n");
}
