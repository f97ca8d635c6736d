import type { Frame } from "../../plan/frame.js";
import { postOrder } from "../../schema/utilities.js";

/** Each frame once, after its inputs. */
export const framesOf = (results: readonly Frame[]): Frame[] => postOrder(results, ({ step }) => step.inputs);
