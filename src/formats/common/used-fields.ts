import type { Usage } from "../../plan/usage.js";
import type { Field } from "../../schema/data-type.js";

/** A declared column, or field of a struct, that the plan reads. */
export interface UsedField extends Field {
  /** Among all declared fields. Compiled SQL calls a column `c<index>`, and a struct's field `f<index>`. */
  readonly index: number;
  readonly usage: Usage;
}

export function usedFields<F extends Field>(fields: readonly F[], usages: Usage): (F & UsedField)[] {
  return fields.flatMap((field, index) => {
    const usage = usages === "all" ? usages : usages.get(field.name);
    return usage === undefined ? [] : [{ ...field, index, usage }];
  });
}

/** A select list needs an item even when only the rows are counted. */
export const selectList = (items: readonly string[]): string => items.join(", ") || "true AS c0";
