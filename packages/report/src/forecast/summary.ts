import type { ReportData } from "@foretide/forecast";
import { type Content, type Html, html, isolate } from "../page/html.js";
import {
  formatCount,
  formatNumber,
  formatPercent,
  formatScore,
  isNumber,
} from "../page/numbers.js";
import { bestPerModel, describeModel, direction, isNaive } from "./candidates.js";

function figure(name: Content, value: Content, note: Content): Html {
  return html`<div><dt>${name}</dt><dd class="value">${value}</dd><dd class="note">${note}</dd></div>`;
}

function group(heading: Content, figures: Content): Html {
  return html`<div><h3>${heading}</h3><dl>${figures}</dl></div>`;
}

function verdict(data: ReportData): Html {
  const { beatsNaive, text } = data.verdict;
  let [tone, heading] = ["", "No verdict against a naive forecast"];
  if (beatsNaive === true) [tone, heading] = ["good", "Better than a naive forecast"];
  if (beatsNaive === false) [tone, heading] = ["poor", "No better than a naive forecast"];
  const meaning = `A naive forecast just repeats the last value${data.season > 1 ? " or the last season" : ""}. It is the mark to beat.`;
  return html`<div class="verdict ${tone}"><h2>${heading}</h2><p>${text}</p><p class="note">${meaning}</p></div>`;
}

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
  return html`<header>
<h1>Forecast of ${isolate(data.target)}</h1>
${data.source !== null && html`<p class="muted">From ${isolate(data.source)}</p>`}
${verdict(data)}
<div class="figures">${scores(data)}${facts(data)}</div>
</header>\n`;
}
