// Tables and models that the tests of the spatio-temporal functions share.

import { Table } from "@foretide/preprocess";
import { preprocessData } from "@foretide/preprocess/spatiotemporal";
import { wobble } from "./helpers.js";

export const day = (t) =>
  new Date(Date.UTC(2021, 0, 1 + t)).toISOString().slice(0, 10).replaceAll("-", "/");
/** Units A, B and C over `length` days. `cells` gives the other columns. */
export const data = (cells, length = 40, units = ["A", "B", "C"]) =>
  Table.fromRows(
    units.flatMap((unit, u) =>
      Array.from({ length }, (_, t) => ({
        "spatial id level 1": unit,
        "temporal id": day(t),
        ...cells(t, u),
      })),
    ),
  );
export const driver = (t, u) => 10 * wobble(t + 100 * u);
/** The target is 50 plus three times what x was two days before. */
export const DRIVEN = data((t, u) => ({
  target: 50 + 3 * driver(t - 2, u),
  x: driver(t, u),
  noise: wobble(t + u + 0.5),
}));
export const roles = (...temporalCovariates) => ({ columnIdentifier: { temporalCovariates } });
export const tables = (options?) =>
  preprocessData(DRIVEN, {
    forecastHorizon: 2,
    historyLength: { "target,x,noise": 2 },
    ...roles("target", "x", "noise"),
    ...options,
  });
export const OLS = { glm: { alpha: 0, tol: 1e-12 } };

/** A model that predicts 0, and keeps what it was given. */
export function spy(calls) {
  return function spied(xTrain, xValidation, yTrain) {
    calls.push({ xTrain, xValidation, yTrain });
    return [yTrain.map(() => 0), xValidation.map(() => 0), "its model"];
  };
}
/** Its one feature and its target are the day's number, so that a model's rows tell their times. */
export const CLOCK = data((t) => ({ target: t }), 30, ["A"]);
export const clock = (options?) =>
  preprocessData(CLOCK, { forecastHorizon: 3, ...roles("target"), ...options });
export const times = (rows) => rows.map((row) => row.at(-1));
export const from = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);
