import { floats, integers } from "./data-type.js";

/** A scalar type as a file or a table states it. Its kind may be one that no column can have. */
export interface ScalarType {
  readonly kind: string;
  readonly precision?: number;
  readonly scale?: number;
}

/** Whether every value of `from` is a value of `to`: int16 widens to int32, and decimal(5, 2) to decimal(7, 3). */
export function widens(from: ScalarType, to: ScalarType): boolean {
  if (from.kind === "decimal" && to.kind === "decimal") {
    const integerDigits = ({ precision = 0, scale = 0 }: ScalarType) => precision - scale;
    return (from.scale ?? 0) <= (to.scale ?? 0) && integerDigits(from) <= integerDigits(to);
  }
  const families: (readonly string[])[] = [integers, floats, [from.kind]];
  return families.some((kinds) => kinds.includes(from.kind) && kinds.indexOf(from.kind) <= kinds.indexOf(to.kind));
}
