import { defineConfig } from "vitest/config";
import { SOURCE_ALIASES } from "./test/source-aliases.js";

export default defineConfig({
  resolve: { alias: SOURCE_ALIASES },
  test: { include: ["test/**/*.test.ts"], maxWorkers: "100%", testTimeout: 120_000, hookTimeout: 120_000 },
});
