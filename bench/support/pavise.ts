// The built package is what users run, so it is what is measured.
export * from "../../dist/node/index.mjs";
