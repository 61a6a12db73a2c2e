import type { ReportData } from "@foretide/forecast";
import { direction, figure, forecastHeader, group } from "../page/header.js";
import { type Html, html, isolate } from "../page/html.js";
import {
  formatCount,
  formatNumber,
  formatPercent,
  formatScore,
  isNumber,
} from "../page/numbers.js";
import { bestPerModel, describeModel, isNaive } from "./candidates.js";

/** The winner's test score beside the naive ones, or just its name when nothing was tested. */
function scores(data: ReportData): Html {
  const best = bestPerModel(data);
  const winner = best.find((candidate) => candidate.winner);
  if (!winner || !isNumber(winner.test)) {
    return group("The result", figure("Chosen model", isolate(data.winner), "No test score"));
  }
  const naive = best.filter((row) => row !== winner && isNaive(row.model) && isNumber(row.test));
  const rows = [
    figure(
      isolate(winner.model),
      html`<strong>${formatScore(winner.test)}</strong>`,
      "The chosen model",
    ),
    naive.map((row) =>
      figure(isolate(row.model), formatScore(row.test), describeModel(row.model) ?? null),
    ),
  ];
  return group(html`Test score (${isolate(data.metric)}), ${direction(data)}`, rows);
}

function facts(data: ReportData): Html {
  const { coverage, horizon } = data;
  return group("The forecast", [
    coverage &&
      figure(
        "Inside the range",
        formatPercent(coverage.measured),
        `of test values, against an aim of ${formatPercent(coverage.nominal, 4)}`,
      ),
    figure("Series", formatNumber(data.seriesCount), formatCount(data.rowCount, "row")),
    figure("Looks ahead", formatCount(horizon, "step"), data.frequency),
  ]);
}

export function summary(data: ReportData): Html {
  const naive = `the last value${data.season > 1 ? " or the last season" : ""}`;
  return forecastHeader(data, naive, [scores(data), facts(data)]);
}
