import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.js";

export default defineConfig({
  ...common,
  test: {
    ...common.test,
    include: ["test/public-data/**/*.test.ts"],
    globalSetup: [...common.test.globalSetup, "test/public-data/install-python.ts"],
  },
});
