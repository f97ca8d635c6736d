import type { Table } from "apache-arrow";
import type { Fields } from "../schema/data-type.js";

/** Where rows come from. `fields` is the declared schema, which the engine enforces on what the plan reads. */
export type Source = ArrowSource | FileSource | CatalogSource;

/** A table in memory. Its columns match `fields` by name, and may have types that widen to the declared ones. */
export interface ArrowSource {
  readonly kind: "arrow";
  readonly fields: Fields;
  readonly table: Table;
  /** What errors call the source, such as "fromArrow". */
  readonly label: string;
  /** The library built the table: it has exactly `fields`, in the Arrow types of results, and needs no check. */
  readonly trusted: boolean;
}

/** Made by a folder of `formats/`, with an adapter for each engine that supports it. Plans only carry it. */
export interface Format {
  readonly name: string;
  readonly options: object;
}

export interface FileSource {
  readonly kind: "file";
  readonly fields: Fields;
  /** Files, folders or globs, as the user gave them. */
  readonly paths: readonly string[];
  readonly format: Format;
}

/** A table in a cluster's catalog. */
export interface CatalogSource {
  readonly kind: "catalog";
  readonly fields: Fields;
  readonly name: string;
  readonly format: Format;
}
