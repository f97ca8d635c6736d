import { formats } from "../../formats/registry.js";
import type { Attributes } from "./attributes.js";

/** Raised whenever an earlier release could misread what a later one writes. Every earlier version stays readable. */
export const lockVersion = 1;

/** By module, as a path from the lock's folder, then by export. */
export type Lock = ReadonlyMap<string, Contracts>;
export type Contracts = ReadonlyMap<string, Contract>;

/** What others may rely on of one export. */
export type Contract = SchemaContract | DatasetContract | OperatorContract;

interface SchemaContract {
  readonly kind: "schema";
  readonly attributes: Attributes;
}

interface DatasetContract {
  readonly kind: "dataset";
  readonly model: string;
  readonly attributes: Attributes;
  readonly sources: readonly SourceContract[];
}

export interface OperatorContract {
  readonly kind: "operator";
  readonly model: string;
  readonly attributes: Attributes;
  readonly inputModel: string;
  readonly needs: Attributes;
}

export const sourceFormats = [...Object.keys(formats), "table"];

export interface SourceContract {
  readonly format: string;
  readonly from: readonly string[];
  readonly reads: Attributes;
}
