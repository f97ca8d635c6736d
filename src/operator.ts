import { Dataset } from "./dataset.js";
import type { ModelProblem } from "./model/conform.js";
import type { Model } from "./model/model.js";
import type { Opened } from "./ops/operator/hide.js";
import { defineOperator, type Operator } from "./ops/operator/operator.js";
import type { Closed } from "./ops/operator/restore.js";
import { frameOf } from "./plan/frame.js";
import type { StaticSchema, StructSpec, NotSpread } from "./schema/declare.js";
import { refuseExtra } from "./schema/extra-arguments.js";
import type { Checked, Final, Unknown } from "./schema/static.js";

type BodyInput<Needs> = Needs extends Unknown ? Unknown : Opened<Needs>;

/**
 * A step to write once and `pipe` into any dataset of `model` that has the attributes `needs`. The body sees only
 * those; the caller's other columns stay in the result, unless the body selects or aggregates.
 */
export function operator<In extends Model, const Spec extends StructSpec | NotSpread, Out extends Model, Result>(
  model: In,
  needs: Checked<Spec, ModelProblem<In, StaticSchema<Spec>>>,
  body: (dataset: Dataset<In, Final<BodyInput<StaticSchema<Spec>>>>) => Dataset<Out, Result>,
): Final<Operator<In, StaticSchema<Spec>, Out, Closed<Result>>> {
  refuseExtra("operator", operator, arguments);
  return defineOperator(model, needs, (frame) =>
    typeof body === "function" ? frameOf(body(new Dataset(frame))) : undefined,
  );
}
