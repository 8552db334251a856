import type { Command } from "commander";
import { PRESETS } from "../../input/presets.js";
import { examples } from "../help.js";
import type { Session } from "../io.js";

function table(): string {
  const width = Math.max(...PRESETS.map(({ name }) => name.length));
  return [{ name: "Name", bits: "Bits", description: "Description" }, ...PRESETS]
    .map(({ name, bits, description }) => `${name.padEnd(width)}  ${String(bits).padStart(4)}  ${description}`)
    .join("\n");
}

function asJson(): string {
  const presets = PRESETS.map(({ name, bits, description, value }) => ({
    name,
    bits,
    description,
    modulus: String(value),
  }));
  return JSON.stringify(presets, null, 2);
}

export function addPresets(program: Command, { io }: Session): void {
  program
    .command("presets")
    .summary("list the moduli that are known by name")
    .description("List the moduli that are known by name.")
    .option("--json", "print JSON, with each modulus as a decimal string")
    .addHelpText("after", examples(["limbsmith presets", "limbsmith presets --json"]))
    .action(({ json }: { json?: boolean }) => io.stdout(`${json ? asJson() : table()}\n`));
}
