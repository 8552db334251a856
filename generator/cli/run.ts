import { Command, CommanderError } from "commander";
import { InputError } from "../common/errors.js";
import { packageJson } from "../input/package-files.js";
import { addCompare } from "./commands/compare.js";
import { addExplain } from "./commands/explain.js";
import { addGenerate } from "./commands/generate.js";
import { addPresets } from "./commands/presets.js";
import { addVerify } from "./commands/verify.js";
import { examples } from "./help.js";
import { EXIT, type ExitStatus, type Io, printError, type Session } from "./io.js";

/** Commander's complaint in the layout of every other error. */
function usageError(message: string, helpCommand: string): InputError {
  const [problem = "", suggestion] = message
    .replace(/^error: /, "")
    .trim()
    .split("\n");
  const sentence = `${problem.charAt(0).toUpperCase()}${problem.slice(1).replace(/\.?$/, ".")}`;
  return new InputError(sentence, suggestion?.replace(/^\(|\)$/g, "") ?? `See \`${helpCommand} --help\`.`);
}

function createProgram(session: Session): Command {
  const { io } = session;
  const program = new Command("limbsmith")
    .description("Generates fast, dependency-free TypeScript for modular arithmetic.")
    .version(packageJson<{ version: string }>("package.json").version)
    .exitOverride()
    .addHelpText(
      "after",
      `${examples(['limbsmith generate "2^255 - 19" --out field.ts', "limbsmith verify field.ts", "limbsmith generate --help"])}\n\nExit status: 0 done, 1 a check, a comparison or a proof failed, 2 bad usage or input.`,
    );
  for (const add of [addGenerate, addCompare, addExplain, addVerify, addPresets]) add(program, session);
  for (const command of [program, ...program.commands]) {
    const name = command === program ? "limbsmith" : `limbsmith ${command.name()}`;
    command.configureOutput({
      writeOut: (text) => io.stdout(text),
      writeErr: (text) => io.stderr(text),
      outputError: (message) => printError(io, usageError(message, name)),
    });
  }
  return program;
}

/**
 * Runs the command line on the arguments after `limbsmith`, and returns the exit status.
 * Commands import the generator only when they run, which keeps `--help` quick.
 */
export async function run(argv: readonly string[], io: Io): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.done;
  const finish = (result: ExitStatus): void => {
    status = result;
  };
  try {
    await createProgram({ io, finish }).parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    if (error instanceof InputError) {
      printError(io, error);
      return EXIT.badInput;
    }
    const { ProofError } = await import("../index.js");
    if (!(error instanceof ProofError)) throw error;
    printError(io, error);
    return EXIT.failed;
  }
}
