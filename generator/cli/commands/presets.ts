import type { Command } from "commander";
import type { Preset } from "../../spec/presets.js";
import { examples } from "../help.js";
import type { Session } from "../io.js";

function table(presets: readonly Preset[]): string {
  const width = Math.max(...presets.map(({ name }) => name.length));
  return [{ name: "Name", bits: "Bits", description: "Description" }, ...presets]
    .map(({ name, bits, description }) => `${name.padEnd(width)}  ${String(bits).padStart(4)}  ${description}`)
    .join("\n");
}

function asJson(presets: readonly Preset[]): string {
  const rows = presets.map(({ name, bits, description, value }) => ({
    name,
    bits,
    description,
    modulus: String(value),
  }));
  return JSON.stringify(rows, null, 2);
}

export function addPresets(program: Command, { io }: Session): void {
  program
    .command("presets")
    .summary("list the moduli that are known by name")
    .description("List the moduli that are known by name.")
    .option("--json", "print JSON, with each modulus as a decimal string")
    .addHelpText("after", examples(["limbsmith presets", "limbsmith presets --json"]))
    .action(async ({ json }: { json?: boolean }) => {
      const { PRESETS } = await import("../../spec/presets.js");
      io.stdout(`${json ? asJson(PRESETS) : table(PRESETS)}\n`);
    });
}
