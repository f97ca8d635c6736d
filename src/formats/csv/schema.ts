import { Draft } from "../../ops/draft.js";
import type { Frame } from "../../plan/frame.js";
import { isScalar, type Fields } from "../../schema/data-type.js";
import type { Problem } from "../../schema/errors.js";
import type { Scalar, Unknown } from "../../schema/static.js";

// CSV holds only scalars. This rule, as types and as functions, refuses a nested column when reading or writing.

const inSource = "read it as a string, or use readJson";
const inResult = "flatten or explode it, or use writeJson or writeParquet";

const notInCsv = <Name extends string, Repair extends string>(name: Name, repair: Repair) =>
  `CSV cannot hold '${name}', which is nested: ${repair}` as const;

type Nested<S, Repair extends string> = S extends Unknown
  ? never
  : {
      [K in keyof S & string]: [S[K]] extends [Scalar | null] ? never : ReturnType<typeof notInCsv<K, Repair>>;
    }[keyof S & string];

const nested = (fields: Fields, repair: string): Problem[] =>
  fields.flatMap(({ name, type }) => (isScalar(type) ? [] : [{ message: notInCsv(name, repair), column: name }]));

export type NestedInSource<S> = Nested<S, typeof inSource>;

export const nestedInSource = (fields: Fields): Problem[] => nested(fields, inSource);

export type NestedInResult<S> = Nested<S, typeof inResult>;

export function refuseNestedInResult(frame: Frame): void {
  const draft = new Draft("writeCsv", frame);
  draft.refuse(...nested(frame.plan.fields, inResult));
  draft.stopIfRefused();
}
