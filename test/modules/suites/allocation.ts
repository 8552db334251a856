import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { checkedInText, inTemporaryFolder, stripTypes } from "../../support/modules.js";

const PROBE = fileURLToPath(new URL("allocation-probe.mjs", import.meta.url));

export function testAllocation(name: string): void {
  test(`the kernels of ${name} allocate nothing once they are warm`, () => {
    const output = inTemporaryFolder((folder) => {
      const file = join(folder, "module.mjs");
      writeFileSync(file, stripTypes(checkedInText(name)));
      // Optimising on the main thread makes the warm-up independent of the machine's load.
      return execFileSync(process.execPath, ["--no-concurrent-recompilation", PROBE, file], { encoding: "utf8" });
    });
    const { create, ...kernels } = JSON.parse(output);
    expect(create, "the probe sees what `create` allocates").toBeGreaterThan(16);
    expect(Object.keys(kernels)).toHaveLength(17);
    expect(Object.entries(kernels).filter(([, bytes]) => bytes !== 0)).toEqual([]);
  });
}
