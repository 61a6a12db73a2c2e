import type { ReportCandidate, ReportData } from "@foretide/forecast";

/** What each built-in model is, for a reader who has not met it. */
const DESCRIPTIONS = new Map([
  ["naive", "Repeats the last value"],
  ["seasonal-naive", "Repeats the last season"],
  ["ets", "Exponential smoothing"],
  ["theta", "Smoothed level with a trend"],
  ["arima", "Extends recent values and errors"],
  ["mstl", "Several seasons and a smoothed trend"],
  ["croston", "For series with many zeros"],
  ["knn", "Follows similar stretches of the past"],
  ["glm", "Linear regression"],
  ["gbm", "Boosted decision trees"],
  ["nn", "Neural network"],
  ["tft", "Neural network with attention"],
  ["nbeats", "Neural network on recent values"],
  ["transformer", "Neural network with attention"],
  ["weighted-transformer", "Transformer that weighs its inputs"],
  ["sparse-transformer", "Transformer with sparse attention"],
  ["sparse-weighted-transformer", "Sparse transformer that weighs its inputs"],
  ["conv-transformer", "Transformer with convolutions"],
  ["stctn", "Transformer over time and variables"],
  ["sage", "Neural network that forecasts step by step"],
  ["ensemble", "A blend of several models"],
]);

export function describeModel(model: string): string | undefined {
  return DESCRIPTIONS.get(model);
}

export function isNaive(model: string): boolean {
  return model === "naive" || model === "seasonal-naive";
}

export function isDropped(candidate: ReportCandidate, data: ReportData): boolean {
  return candidate.error === null && candidate.windows < data.validationWindows;
}

/** One row for each model, in leaderboard order. A partial score never displaces a full one. */
export function bestPerModel(data: ReportData): ReportCandidate[] {
  const standing = (candidate: ReportCandidate) => {
    if (candidate.winner) return 4;
    if (candidate.test !== null) return 3;
    if (candidate.error !== null) return 0;
    return isDropped(candidate, data) ? 1 : 2;
  };
  const best = new Map<string, ReportCandidate>();
  for (const candidate of data.leaderboard) {
    const held = best.get(candidate.model);
    if (!held || standing(candidate) > standing(held)) best.set(candidate.model, candidate);
  }
  return data.leaderboard.filter((candidate) => best.get(candidate.model) === candidate);
}
