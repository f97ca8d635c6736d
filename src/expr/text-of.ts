import { casts } from "./functions/cast.js";
import { binaryMethods } from "./functions/strings/bytes.js";
import type { Expr } from "./node.js";

/** A scalar as text for people. It never fails: bytes that may be no UTF-8 are written in base64. */
export const textOf = (expr: Expr): Expr =>
  expr.type.kind === "binary" ? binaryMethods.methods.toBase64(expr) : casts.methods.cast(expr, "string");
