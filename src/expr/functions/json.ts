import { orNull, typeText, type DataType } from "../../schema/data-type.js";
import { typeFromSpec, type Stated, type TypeSpec } from "../../schema/declare.js";
import { hasOthers, type OthersKey } from "../../schema/others.js";
import type { Checked, Final, List, MapOf, NotStruct, NullOf } from "../../schema/static.js";
import { call, invalid, pathOf } from "../build.js";
import type { Column, StringColumn } from "../column-types.js";
import { everyType, type Calls, type Family } from "../family.js";
import type { Expr } from "../node.js";
import { strict } from "./result.js";

type Parse<L, Null> = <const Spec extends TypeSpec>(type: Spec) => Final<Column<Stated<Spec> | Null, L>>;

export interface JsonParsing<T, L> {
  /** The value of `type` in this JSON text, by the rules of `readJson`. Text that does not fit is a `DataError`. */
  parseJson: Parse<L, NullOf<T>>;
  /** The same as `parseJson`, but null as a whole where any part of the text does not fit. */
  tryParseJson: Parse<L, null>;
}

const withOthers =
  "toJson would write attributes that this operator does not know: make a struct({ … }) of those that it needs";

/** `any` stops at once, or it would recurse without end. */
type OthersProblem<T> = unknown extends T
  ? never
  : T extends List<infer Item> | MapOf<unknown, infer Item>
    ? OthersProblem<Item>
    : T extends NotStruct
      ? never
      : OthersKey extends keyof T
        ? typeof withOthers
        : OthersProblem<T[keyof T]>;

export interface JsonWriting<T, L> {
  /** The value as JSON text, as `writeJson` writes it. Null stays null, and inside a value it is written `null`. */
  toJson(this: Checked<unknown, OthersProblem<T>>): StringColumn<"string" | NullOf<T>, L>;
}

/** Of the type that the user gave, its text and whether it is nullable. The call is also null where its argument is. */
type Declared = { readonly declared: string; readonly takesNull: boolean };

export type JsonCalls = Calls<keyof JsonParsing<never, never>, Declared> & Calls<"toJson">;

const parsing =
  (name: keyof JsonParsing<never, never>) =>
  (self: Expr, spec: unknown): Expr => {
    const type = typeFromSpec(name, spec);
    const result = orNull(type, self.type.nullable || name === "tryParseJson");
    return call(name, result, [self], { declared: typeText(type), takesNull: type.nullable });
  };

export const jsonParsing: Family<JsonParsing<unknown, never>> = {
  on: ({ kind }) => kind === "string",
  methods: { parseJson: parsing("parseJson"), tryParseJson: parsing("tryParseJson") },
};

function holdsOthers(type: DataType): boolean {
  if (type.kind === "list") return holdsOthers(type.item);
  if (type.kind === "map") return holdsOthers(type.value);
  return type.kind === "struct" && (hasOthers(type.fields) || type.fields.some((field) => holdsOthers(field.type)));
}

const toJson = (self: Expr): Expr =>
  holdsOthers(self.type)
    ? invalid({ message: withOthers, column: pathOf(self) }, [self])
    : strict("toJson", "string", [self]);

export const jsonWriting: Family<JsonWriting<unknown, never>> = { on: everyType, methods: { toJson } };
