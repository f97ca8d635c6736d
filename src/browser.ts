import { EngineError } from "./schema/errors.js";

// In the build for browsers, these stand in for the two modules that use Node at once, and for every `import()`.

const needsNode = (what: string, repair: string) =>
  new EngineError(`${what} needs Node, and this is pavise's build for browsers: ${repair}`);

export const readSourceFile = (): undefined => undefined;

export function inferNow(): never {
  throw needsNode("Inferring a schema", "pass one");
}

export function refuseImport(): Promise<never> {
  return Promise.reject(needsNode("An action", "run it on a server. Schemas, models, verbs and toSql work here"));
}
