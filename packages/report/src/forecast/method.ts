import type { ReportData } from "@foretide/forecast";
import { type Content, html, isolate } from "../page/html.js";
import { formatCount } from "../page/numbers.js";
import { section } from "../page/parts.js";

function explainMase({ season }: ReportData): Content {
  const yardstick =
    season > 1
      ? `the value one season (${formatCount(season, "step")}) earlier`
      : "the previous value";
  return html`<h3>What MASE means</h3>
<p>MASE, the mean absolute scaled error, is a forecast's average miss divided by a yardstick: the average miss, over that series' own history, of repeating ${yardstick}. This puts large and small series on one scale.</p>
<p>0 is perfect, and 0.8 means misses 20% smaller than the yardstick. A good forecast can still score above 1 when it looks far ahead or the period is unusual, so the fair comparison is with the naive forecasts' scores on the same period.</p>`;
}

export function methodSection(data: ReportData): Content {
  const tested = data.leaderboard.some(({ test }) => test !== null);
  const steps = [
    tested &&
      html`<li><strong>Set aside.</strong> The last ${data.horizon === 1 ? "step" : formatCount(data.horizon, "step")} of the history became the test, hidden from the models while they competed.</li>`,
    data.validationWindows > 0 &&
      html`<li><strong>Validate.</strong> The candidates, each a model with particular settings, forecast ${formatCount(data.validationWindows, "past window")} of time, using only what came before. Those scores chose the winner.</li>`,
    tested &&
      html`<li><strong>Test.</strong> The winner and the naive models forecast the hidden part. That score is the best guide to how the forecast will do.</li>`,
    html`<li><strong>Forecast.</strong> The chosen model, ${isolate(data.winner)}, was fitted on all the data to make the forecast shown here.</li>`,
  ];
  return section("method", "How this forecast was made", [
    html`<ol>${steps}</ol>`,
    html`<p>A forecast carries past patterns forward. It cannot foresee a change that has left no trace in the data.</p>`,
    /^mase(?:\(\d*\))?$/i.test(data.metric.trim()) && explainMase(data),
  ]);
}
