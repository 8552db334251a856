import { type Command, Option } from "commander";
import type { ModuleRequest } from "../../input/config/config.js";
import { examples } from "../help.js";
import { printWarning, type Session, withFinalNewline } from "../io.js";
import { requestOf, withModuleFlags } from "../module-flags.js";

type ExplainFlags = ModuleRequest & { readonly json?: boolean; readonly program?: boolean };

export function addExplain(program: Command, { io }: Session): void {
  withModuleFlags(program.command("explain"))
    .summary("show the plan, the constants and the operation counts")
    .description("Show the plan for a module, its constants and operation counts, and the alternatives that lost.")
    .option("--json", "print JSON, with big numbers as strings")
    .addOption(
      new Option("--program", "print the core program of the formulas, as JavaScript that runs").conflicts("json"),
    )
    .addHelpText(
      "after",
      examples([
        "limbsmith explain p256-fp",
        'limbsmith explain "2^414 - 17" --reduction barrett --json',
        "limbsmith explain --bits 2048",
        "limbsmith explain bn254-fr --formulas hash.ts --program",
      ]),
    )
    .action(async (_modulus: unknown, { json, program: core, ...flags }: ExplainFlags, command: Command) => {
      const { printReading, resolveSubject } = await import("../subject.js");
      const subject = await resolveSubject(requestOf(command.args, flags), io);
      printReading(subject, io);
      const { coreProgramOf, explainSpec, formatExplanation } = await import("../../explain/explain.js");
      if (core) {
        const { text, warnings } = coreProgramOf(subject.spec);
        for (const warning of warnings) printWarning(io, warning);
        return io.stdout(text);
      }
      const explanation = explainSpec(subject.spec);
      io.stdout(withFinalNewline(json ? JSON.stringify(explanation, null, 2) : formatExplanation(explanation)));
    });
}
