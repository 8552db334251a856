import { defineConfig } from "vitest/config";
import { SOURCE_ALIASES } from "./test/source-aliases.js";

/** The checks that are too slow for `npm test`. Each has an npm script of its own. */
export default defineConfig({
  resolve: { alias: SOURCE_ALIASES },
  test: { include: ["test/**/*.{sweep,mutation}.ts"], maxWorkers: "100%", testTimeout: 900_000, hookTimeout: 900_000 },
});
