import { Argument, Command } from "commander";

export interface Options {
  /** The parts to run: all of them, unless some were named. */
  readonly parts: readonly string[];
  readonly write: boolean;
  readonly engines?: readonly string[];
  wanted(name: string): boolean;
}

/** Reads the command line that the three benchmarks share. */
export function readOptions(script: string, parts: readonly string[]): Options {
  const command = new Command(`npm run ${script} --`)
    .addArgument(new Argument("[part...]", "run only these").choices(parts))
    .option("--match <pattern>", "run only the rows whose name matches this regular expression")
    .option("--engines <ids>", "run the formulas on these engines, such as node,bun", (ids) => ids.split(","))
    .option("--write", "rewrite the figures in docs/")
    .parse();
  const { match, engines, write = false } = command.opts<{ match?: string; engines?: string[]; write?: boolean }>();
  if (write && match !== undefined) command.error("error: --write needs whole tables, so it cannot go with --match");
  return {
    parts: command.args.length > 0 ? command.args : parts,
    write,
    engines,
    wanted: (name: string): boolean => new RegExp(match ?? "").test(name),
  };
}
