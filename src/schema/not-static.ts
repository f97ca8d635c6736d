import type { Declared } from "./schema.js";
import type { IsAny } from "./static.js";

// `Dataset<Relation, typeof Order>` is an easy mistake. A constraint would refuse it where it is written, but would also
// refuse every function that is generic in its schema. So the sentence shows where such a dataset is passed or used.

export type NotStatic = "A Dataset takes the static schema: write SchemaOf<typeof Order> in place of typeof Order";

export type IsDeclared<S> = IsAny<S> extends true ? false : S extends Declared ? true : false;
