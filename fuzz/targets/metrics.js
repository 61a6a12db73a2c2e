// A metric expression.

import assert from "node:assert/strict";
import { parseMetric } from "../../packages/metrics/dist/index.js";

export const seeds = [
  "MASE",
  "SMAPE + 1e-4*MAE",
  "(RMSE + 2 * MAE) * 0.5",
  "mae/2 + .5*(MSE + WAPE)",
  "Huber",
];
export const words = [
  "+",
  "-",
  "*",
  "/",
  "(",
  ")",
  ",",
  "=",
  "MAE",
  "R2",
  "AUC",
  "QuantileLoss",
  "constructor",
  "e",
  ".",
  "2*",
];

export function run(input) {
  const { name } = parseMetric(String(input));
  assert.equal(parseMetric(name).name, name, "a metric's name does not read back");
  return name.replace(/[\d.]+/g, "").slice(0, 24);
}
