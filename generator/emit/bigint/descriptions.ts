import { type ApiEntry, describeApi, type TemplateData } from "../../text/templates.js";

/** In place of what templates/api.hbs says about limbs, speed or constant time. */
const SUMMARIES: Readonly<Record<string, string>> = {
  reduceBytesBE: "The element that big-endian bytes of any length are congruent to.",
  reduceBytesLE: "The element that little-endian bytes of any length are congruent to.",
  addLoose: "loose = a + b, for a sum that only goes into `mul` or `sqr`.",
  subLoose: "loose = a − b, for a difference that only goes into `mul` or `sqr`.",
  select: "out = a if `flag` is 0, and b if it is 1. `flag` must be one of these. `out` may be `a` or `b`.",
  swap: "Exchanges a and b if `flag` is 1, and leaves them if it is 0. `flag` must be one of these.",
  mulSmall: "out = a·k for a safe integer k.",
  pow: "out = a^e, with 0^0 = 1. On this target it is `powVartime`: its time depends on a and e.",
  powVartime: "out = a^e, with 0^0 = 1.",
  fixedBase: "Builds a table for many powers of g with exponents below 2^exponentBits.",
  inv: "out = a⁻¹. Returns false, and sets `out` to zero, if there is no inverse. On this target it is `invVartime`.",
  invVartime: "out = a⁻¹, or false and zero if there is no inverse.",
  batchInv:
    "outs[i] = as[i]⁻¹ with one inversion, in place if you like. An entry with no inverse gives zero, and then the result is false.",
  isSquare: "Whether `a` has a square root. Zero has.",
  modPow: "x^e mod m. A negative e gives a power of x⁻¹. On this target it is `modPowVartime`.",
  modPowVartime: "x^e mod m. A negative e gives a power of x⁻¹.",
  backend: "What runs the long operations: WebAssembly, or `bigint` where that is missing or forbidden.",
  wipe: "Sets these values and the module's scratch to zero. Their `bigint`s stay in memory until the engine reuses it.",
};

/** The functions of a module on `bigint`. None says that it is variable time, since all are. */
export function describeBigintApi(data: TemplateData): Map<string, ApiEntry> {
  const entries = [...describeApi(data).values()].filter(({ signature }) => signature !== "");
  return new Map(
    entries.map((entry) => {
      const summary = SUMMARIES[entry.name];
      const text =
        summary === undefined
          ? entry.text.replace(/ Variable time[^.]*\./, "")
          : [summary, ...(/^@throws.*/m.exec(entry.text) ?? [])].join("\n");
      return [entry.name, { ...entry, text }];
    }),
  );
}
