import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^pavise$/, replacement: source("index.ts") },
      { find: /^pavise\/(spark|graphology)$/, replacement: source("$1.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    // These need Java or files from outside the repository, and have commands of their own.
    exclude: ["test/spark/**", "test/public-data/**"],
    globalSetup: "test/support/build.ts",
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
