import { calibrate, type Spreadable, spread } from "../intervals.js";
import type { Reconciliation } from "../options.js";
import type { HierarchyScores } from "../report-types.js";
import { rowsAt, score, truthAt } from "../scoring.js";
import type { SearchResult } from "../search/search.js";
import type { Window } from "../search/windows.js";
import type { Hierarchy } from "./levels.js";

/** The winner's test scores at each level, before and after reconciling. */
export function levelScores(
  { winner, metric, windows: { test } }: SearchResult,
  { levels }: Hierarchy,
  method: Reconciliation,
): HierarchyScores {
  const scoreOf = (forecasts: ReadonlyMap<Window, Spreadable>, from: number, to: number) => {
    const forecast = test && forecasts.get(test);
    if (!forecast) return null;
    const places = test.series.flatMap((index, at) => (index >= from && index < to ? [at] : []));
    if (places.length === 0) return null;
    const pick = (values: Float64Array) => rowsAt(values, test.series.length, places);
    const outcomes = winner.outcomes(winner.validated, forecasts);
    const quantiles = (wanted: readonly number[]) =>
      pick(spread(forecast, calibrate(outcomes, test.steps, wanted), wanted.length));
    return score(metric, { values: pick(forecast.values), quantiles }, truthAt(test, places)).value;
  };
  return {
    method,
    levels: levels.map(({ level, series }, at) => {
      const from = levels.slice(0, at).reduce((sum, above) => sum + above.series, 0);
      return {
        level,
        series,
        unreconciled: scoreOf(winner.forecasts, from, from + series),
        reconciled: scoreOf(winner.reconciled, from, from + series),
      };
    }),
  };
}
