import { defineConfig } from "vitest/config";

/** These install from the registry and build the package several times, so `npm test` leaves them out. */
export default defineConfig({
  test: { include: ["test/package/*.package.ts"], testTimeout: 600_000, hookTimeout: 600_000, fileParallelism: false },
});
