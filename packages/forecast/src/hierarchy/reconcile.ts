import type { Spreadable } from "../intervals.js";
import type { Reconciliation } from "../options.js";
import type { Trial } from "../search/trial.js";
import { overlap, type Window } from "../search/windows.js";
import { covarianceOf, type ErrorCovariance, errorCovariance } from "./covariance.js";
import { minimumTrace } from "./mint.js";
import { type Parents, subtree, sumUp } from "./tree.js";

export interface Reconciler {
  readonly parents: Parents;
  readonly method: Reconciliation;
}

/**
 * Divides each total's variance by the number of series under it. The parts' forecasts often share a small
 * bias, as medians of skewed values do. It adds up in their sum, but shrunk correlations do not show it.
 */
function trustTotals(scales: Float64Array, parents: Parents): Float64Array {
  const sizes = sumUp(parents, new Float64Array(scales.length).fill(1));
  return scales.map((scale, series) => scale / Math.sqrt(sizes[series] as number));
}

/**
 * A forecast that adds up: by MinT with a `covariance`, and bottom-up without. The lowest series
 * are held to their bounds before they are summed, so the bound of a total is the sum of theirs.
 */
export function reconcile(
  { values, scales, bounds }: Spreadable,
  parents: Parents,
  covariance: ErrorCovariance | null,
): Spreadable {
  const steps = values.length / parents.length;
  const moved = covariance
    ? minimumTrace(values, trustTotals(scales, parents), parents, covariance)
    : values;
  const bounded = moved.map((value, cell) => {
    const series = Math.floor(cell / steps);
    // A series that has never varied would be moved by rounding alone.
    return Math.max(
      scales[series] === 0 ? (values[cell] as number) : value,
      bounds[series] as number,
    );
  });
  return { values: sumUp(parents, bounded), scales, bounds: sumUp(parents, bounds) };
}

/** Of a trial's own errors in some windows, before they were reconciled. Null if the method needs none. */
export function covarianceIn(
  trial: Trial,
  windows: readonly Window[],
  { parents, method }: Reconciler,
): ErrorCovariance | null {
  if (method === "bottom-up") return null;
  const outcomes = windows.flatMap((window) => {
    const forecast = trial.forecasts.get(window);
    return forecast ? [{ ...forecast, actual: window.actual, series: window.series }] : [];
  });
  return errorCovariance(outcomes, parents.length);
}

/** Reconciles the forecasts that are new, each by the errors of validation windows that share no time with it. */
export function reconcileTrial(trial: Trial, reconciler: Reconciler): void {
  for (const [window, forecast] of trial.forecasts) {
    if (trial.reconciled.has(window)) continue;
    const apart = trial.validated.filter((other) => !overlap(window, other));
    const covariance = covarianceIn(trial, apart, reconciler);
    trial.reconciled.set(
      window,
      reconcile(
        forecast,
        subtree(reconciler.parents, window.series),
        covariance && covarianceOf(covariance, window.series),
      ),
    );
  }
}
