import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.js";

const onPublicFiles = "test/public-data/{arrow,csv,parquet}.test.ts";
const hasFiles = Boolean(process.env["PAVISE_PUBLIC_DATA"]);
if (!hasFiles) console.warn(`PAVISE_PUBLIC_DATA is not set, so ${onPublicFiles} are skipped.`);

export default defineConfig({
  ...common,
  test: {
    ...common.test,
    include: ["test/public-data/**/*.test.ts"],
    exclude: hasFiles ? [] : [onPublicFiles],
    globalSetup: [...common.test.globalSetup, "test/public-data/install-python.ts"],
  },
});
