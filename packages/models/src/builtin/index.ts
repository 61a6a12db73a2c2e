import type { Model } from "../contract.js";
import { arima } from "../local/arima.js";
import { croston } from "../local/croston.js";
import { ets } from "../local/ets.js";
import { mstl } from "../local/mstl.js";
import { theta } from "../local/theta.js";
import { gbm } from "./gbm.js";
import { glm } from "./glm.js";
import { knn } from "./knn.js";
import { naive, seasonalNaive } from "./naive.js";
import { nbeats } from "./nbeats.js";
import { networkModels } from "./networks.js";
import { nn } from "./nn.js";

/** What the search tries unless models are named. Roughly cheapest first, which a time limit favours. */
export const defaultModels: readonly Model[] = [
  naive(),
  seasonalNaive(),
  theta(),
  croston(),
  glm(),
  knn(),
  ets(),
  mstl(),
  gbm(),
  arima(),
];

export const builtInModels: readonly Model[] = [...defaultModels, nn(), nbeats(), ...networkModels];
