import { hasMap, type HasMap } from "../../../schema/comparable.js";
import type { DataType } from "../../../schema/data-type.js";
import type { List } from "../../../schema/static.js";
import type { Expr } from "../../node.js";
import { Refusal } from "../arguments.js";

export type ItemOf<T> = T extends List<infer Item> ? Item : never;

export const isList = ({ kind }: DataType): boolean => kind === "list";

export const itemOf = ({ type }: Expr): DataType => (type.kind === "list" ? type.item : type);

const holdsMaps = "The items hold a map, and maps cannot be compared: compare their entries or values";

export type ComparableProblem<T> = [HasMap<ItemOf<T>>] extends [never] ? never : typeof holdsMaps;

export function comparableList(list: Expr): Expr {
  if (hasMap(itemOf(list))) throw new Refusal(holdsMaps);
  return list;
}
