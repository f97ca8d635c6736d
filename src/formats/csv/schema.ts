import type { Frame } from "../../plan/frame.js";
import { isScalar } from "../../schema/data-type.js";
import type { Scalar, Unknown } from "../../schema/static.js";
import { Draft } from "../../ops/draft.js";

const notInCsv = <Name extends string>(name: Name) =>
  `CSV cannot hold '${name}', which is nested: flatten or explode it, or use writeJson or writeParquet` as const;

export type CsvProblem<S> = S extends Unknown
  ? never
  : { [K in keyof S & string]: [S[K]] extends [Scalar | null] ? never : ReturnType<typeof notInCsv<K>> }[keyof S &
      string];

export function checkForCsv(frame: Frame): void {
  const draft = new Draft("writeCsv", frame);
  const nested = frame.plan.fields.filter(({ type }) => !isScalar(type));
  draft.refuse(...nested.map(({ name }) => ({ message: notInCsv(name), column: name })));
  draft.settle();
}
