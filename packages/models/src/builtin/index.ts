import type { Model } from "../contract.js";
import { gbm } from "./gbm.js";
import { glm } from "./glm.js";
import { knn } from "./knn.js";
import { naive, seasonalNaive } from "./naive.js";
import { networkModels } from "./networks.js";
import { nn } from "./nn.js";

/** What the search tries unless models are named. Cheapest first. */
export const defaultModels: readonly Model[] = [naive(), seasonalNaive(), glm(), knn(), gbm()];

export const builtInModels: readonly Model[] = [...defaultModels, nn(), ...networkModels];
