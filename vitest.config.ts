import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** What the configurations for Spark and for public data share with this one. */
export const common = defineConfig({
  root: path("."),
  resolve: {
    alias: [
      { find: /^pavise$/, replacement: path("src/index.ts") },
      { find: /^pavise\/(spark|graphology)$/, replacement: path("src/$1.ts") },
      // From its source, the child process of a read without a schema takes seconds to start.
      { find: /^\.\/infer-program\.js$/, replacement: path("dist/formats/infer-program.js") },
    ],
  },
  test: {
    globalSetup: ["test/support/setup.ts"],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    restoreMocks: true,
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});

/** These need Java or files from outside the repository, and have commands of their own. */
const elsewhere = ["test/spark/**", "test/public-data/**"];

/** These take ten seconds or more each, for their many processes, seeds or rows. `npm run test:long` runs them. */
const long = [
  "test/{soundness,damage}/*.test.ts",
  "test/package/loading/node.test.ts",
  "test/docs/{samples,doc-comments}.test.ts",
  "test/checker/scale.test.ts",
  "test/cli/{habits,modules,scope}.test.ts",
  "test/engine/process.test.ts",
  "test/files/csv-large.test.ts",
];

/** These mock a module or set the time zone. The others share their processes, and so load the source once. */
const isolated = ["test/files/changing.test.ts", "test/behaviour/functions/times-zones.test.ts"];

const project = (name: string, test: object) => ({
  ...common,
  test: { ...common.test, globalSetup: [], name, isolate: false, ...test },
});

export default defineConfig({
  test: {
    ...common.test,
    projects: [
      project("quick", { include: ["test/**/*.test.ts"], exclude: [...elsewhere, ...long, ...isolated] }),
      project("isolated", { include: isolated, isolate: true }),
      project("long", { include: long }),
    ],
  },
});
