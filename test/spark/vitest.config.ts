import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.js";

export default defineConfig({
  ...common,
  test: {
    ...common.test,
    include: ["test/behaviour/**/*.test.ts", "test/spark/**/*.test.ts"],
    // Some tests need both executors to themselves, and one kills an executor.
    fileParallelism: false,
    testTimeout: 300_000,
  },
});
