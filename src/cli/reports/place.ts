import type { CheckError } from "../check/report.js";
import { pathFrom, startFolder } from "../paths.js";

/** `src/orders.ts:12`, which editors and terminals turn into a link. */
export const placeOf = ({ file = "", line }: Omit<CheckError, "message">): string =>
  pathFrom(startFolder, file) + (line === undefined ? "" : `:${line}`);

export const errorText = (error: CheckError): string =>
  error.file === undefined ? error.message : `${placeOf(error)}: ${error.message}`;
