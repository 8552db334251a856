import { defineConfig } from "vitest/config";

/** The checks that are too slow for `npm test`. Each has an npm script of its own. */
export default defineConfig({
  test: { include: ["test/**/*.{sweep,mutation}.ts"], testTimeout: 900_000, hookTimeout: 900_000 },
});
