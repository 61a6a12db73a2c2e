import type { Model } from "../contract.js";
import { gbm } from "./gbm.js";
import { glm } from "./glm.js";
import { knn } from "./knn.js";
import { naive, seasonalNaive } from "./naive.js";

/** Cheapest first. */
export const builtInModels: readonly Model[] = [naive(), seasonalNaive(), glm(), knn(), gbm()];
