import type { Command } from "commander";
import type { ModuleRequest } from "../../input/config/config.js";
import { examples } from "../help.js";
import { type Session, withFinalNewline } from "../io.js";
import { requestOf, withModuleFlags } from "../module-flags.js";

export function addExplain(program: Command, { io }: Session): void {
  withModuleFlags(program.command("explain"))
    .summary("show the plan, the constants and the operation counts")
    .description("Show the plan for a module, its constants and operation counts, and the alternatives that lost.")
    .option("--json", "print JSON, with big numbers as strings")
    .addHelpText(
      "after",
      examples([
        "limbsmith explain p256-fp",
        'limbsmith explain "2^414 - 17" --reduction barrett --json',
        "limbsmith explain --bits 2048",
      ]),
    )
    .action(async (_modulus: unknown, { json, ...flags }: ModuleRequest & { json?: boolean }, command: Command) => {
      const { printReading, resolveSubject } = await import("../subject.js");
      const subject = await resolveSubject(requestOf(command.args, flags), io);
      printReading(subject, io);
      const { explainSpec, formatExplanation } = await import("../../explain/explain.js");
      const explanation = explainSpec(subject.spec);
      io.stdout(withFinalNewline(json ? JSON.stringify(explanation, null, 2) : formatExplanation(explanation)));
    });
}
