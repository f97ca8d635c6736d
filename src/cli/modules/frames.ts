import { postOrder } from "../../expr/post-order.js";
import type { Frame } from "../../plan/frame.js";

/** Each frame once, after its inputs. */
export const framesOf = (results: readonly Frame[]): Frame[] => postOrder(results, ({ step }) => step.inputs);
