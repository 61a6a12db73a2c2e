import type { ReportData, ReportSeries } from "@foretide/forecast";
import { type LegendEntry, legend } from "../chart/legend.js";
import { renderPlot } from "../chart/render.js";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatNumber, formatPercent } from "../page/numbers.js";
import { captioned, chartGrid, section } from "../page/parts.js";
import { type Fan, fanOf } from "./bands.js";
import { ATTENTION, describeFan, fanPlot, STROKES } from "./fan-chart.js";

type Charted = Pick<
  ReportData,
  "series" | "seriesCount" | "target" | "horizon" | "season" | "quantiles"
>;

const hasAttention = ({ series }: Charted) => series.some(({ attention }) => attention?.length);
const hasBaseline = ({ series }: Charted) => series.some(({ baseline }) => baseline);

async function figure(data: Charted, series: ReportSeries, fan: Fan, wide: boolean) {
  const label = series.label || data.target;
  // Enough history to show the pattern, but not so much that the forecast becomes a sliver.
  const reach = Math.max(
    30,
    4 * data.horizon,
    Math.min(3 * data.season, 16 * data.horizon),
    series.attention?.length ?? 0,
  );
  const plot = fanPlot(series, fan, wide ? Math.ceil(1.5 * reach) : reach);
  const { caption, alternative } = describeFan({ ...series, label }, fan);
  return captioned(isolate(label), caption, await renderPlot(plot, alternative, wide));
}

function fanLegend(data: Charted, fan: Fan): Html {
  const dot = data.horizon === 1;
  const entries: LegendEntry[] = [{ label: "Actual", stroke: STROKES.actual }];
  if (data.series.some(({ test }) => test !== null)) {
    entries.push({ label: "Test forecast", stroke: STROKES.test, dot });
  }
  entries.push({ label: "Forecast", stroke: STROKES.forecast, dot }, ...fan.bands.toReversed());
  if (fan.single) entries.push({ label: fan.single.label, stroke: STROKES.quantile });
  if (hasBaseline(data)) entries.push({ label: "Baseline", stroke: STROKES.baseline, dot });
  if (hasAttention(data)) entries.push({ label: "Attention", fill: ATTENTION });
  return legend(entries);
}

function introduction(data: Charted, fan: Fan): Html {
  const { series, seriesCount, quantiles } = data;
  const [outer] = fan.bands;
  const share = formatPercent((quantiles.at(-1) ?? 0) - (quantiles[0] ?? 0), 4);
  const guide = [
    `The solid blue ${data.horizon === 1 ? "dot" : "line"} is the forecast.`,
    outer &&
      `The actual value should fall inside the ${fan.bands.length > 1 ? "widest " : ""}blue band about ${share} of the time.`,
    series.some(({ test }) => test !== null) &&
      "The orange test forecast was made without seeing what really happened, so it shows how far off a forecast can be.",
    hasBaseline(data) && "The orange baseline is the forecast with the columns switched off.",
    hasAttention(data) &&
      "The purple strip is darker over the steps of history that got more of the model's attention.",
  ];
  const notes = [
    series.length < seriesCount &&
      `A sample of ${series.length} of the ${formatNumber(seriesCount)} series is shown, largest first.`,
    series.length > 1
      ? "Each chart has its own scale. Long histories are cut to their recent part."
      : "A long history is cut to its recent part.",
    series.some(({ history }) => history.values.includes(null)) &&
      "A break in a line is a gap in the data.",
    fan.partial && "Some inner ranges are left out for legibility.",
  ];
  const join = (sentences: readonly unknown[]) => sentences.filter(Boolean).join(" ");
  return html`<p>${join(guide)}</p><p class="note">${join(notes)}</p>`;
}

export async function forecastsSection(data: Charted): Promise<Content> {
  if (data.series.length === 0) return null;
  const fan = fanOf(data.quantiles);
  const wide = data.series.length <= 3;
  const figures: Html[] = [];
  for (const series of data.series) figures.push(await figure(data, series, fan, wide));
  return section("forecasts", "The forecast", [
    introduction(data, fan),
    fanLegend(data, fan),
    chartGrid(figures, !wide),
  ]);
}
