import type { Command } from "commander";
import { InputError } from "../../common/errors.js";
import { examples } from "../help.js";
import { EXIT, type ExitStatus, type Io, printError, type Session, withFinalNewline } from "../io.js";

const MAX_MODULE_BYTES = 32 << 20;

async function verifyFile(file: string, io: Io): Promise<ExitStatus> {
  const { decodeText } = await import("../../input/decode.js");
  const { inputLabel, readInput } = await import("../read-input.js");
  const fileName = inputLabel(file);
  try {
    const bytes = await readInput(file, io, MAX_MODULE_BYTES);
    const { formatReport, verify } = await import("../../index.js");
    const report = await verify(decodeText(bytes), { fileName });
    io.stdout(withFinalNewline(formatReport(report, fileName)));
    return report.ok ? EXIT.done : EXIT.failed;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printError(
      io,
      error.problem.includes(fileName) ? error : new InputError(`${fileName}: ${error.problem}`, error.hint),
    );
    return EXIT.badInput;
  }
}

export function addVerify(program: Command, { io, finish }: Session): void {
  program
    .command("verify")
    .summary("prove generated files correct, without running them")
    .description("Prove the arithmetic of generated files for all inputs, without running them.")
    .argument("<file...>", "generated modules; - is standard input")
    .addHelpText("after", examples(["limbsmith verify field.ts", "limbsmith verify src/fp.ts src/fr.ts"]))
    .action(async (files: string[]) => {
      let worst: ExitStatus = EXIT.done;
      for (const file of files) {
        const status = await verifyFile(file, io);
        if (status > worst) worst = status;
      }
      finish(worst);
    });
}
