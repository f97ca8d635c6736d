import type { Family } from "../../family.js";
import { iteration, type Iteration } from "./iteration.js";
import { listAccess, type ListAccess } from "./list-access.js";
import { listShaping, type ListShaping } from "./list-shaping.js";
import { mapAccess, type MapAccess } from "./maps.js";

export interface ListMethods<in out T, out L> extends Iteration<T, L>, ListAccess<T, L>, ListShaping<T, L> {}

export interface MapMethods<in out T, out L> extends MapAccess<T, L> {}

export const collectionFamilies: readonly Family[] = [iteration, listAccess, listShaping, mapAccess];
