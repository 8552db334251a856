import { defineConfig } from "vitest/config";

/** These install from the registry and build the package several times, so `npm test` leaves them out. */
export default defineConfig({
  test: {
    include: ["test/package/*.package.ts"],
    globalSetup: "test/package/setup.ts",
    // This one names the blocks that are not run.
    reporters: "verbose",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
    maxConcurrency: 2,
  },
});
