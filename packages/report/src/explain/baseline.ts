import type { ExplanationReportData } from "@foretide/forecast";
import { toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { figure, group } from "../page/header.js";
import { type Content, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatWith, MISSING } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { type Column, captioned, chartGrid, details, section, table } from "../page/parts.js";

type Baseline = NonNullable<ExplanationReportData["baseline"]>;
type Total = NonNullable<Baseline["total"]>;
type Row = Baseline["series"][number];

const UP_FRONT = 10;

const signed = (value: number, text = formatNumber(value)) => (value > 0 ? `+${text}` : text);

function lift({ contribution, baseline }: Total): string {
  const share = contribution / baseline;
  return baseline > 0
    ? signed(share, formatWith(share, { style: "percent", minimumFractionDigits: 1 }))
    : MISSING;
}

function totalsTable(heading: string, rows: readonly Row[]): Content {
  const columns: Column<Row>[] = [
    { heading, cell: ({ label }) => isolate(label) },
    { heading: "Forecast", kind: "optional", cell: ({ forecast }) => formatNumber(forecast) },
    { heading: "Baseline", kind: "optional", cell: ({ baseline }) => formatNumber(baseline) },
    { heading: "Contribution", kind: "number", cell: ({ contribution }) => signed(contribution) },
    { heading: "Of the baseline", kind: "number", cell: lift },
  ];
  return table(columns, rows);
}

function stepsChart({ steps }: Baseline): Promise<Content> {
  const values = steps.map(({ contribution }) => contribution);
  const plot = {
    times: steps.map(({ time }) => time),
    lines: [],
    bars: [{ fill: COLOR.blue, points: toPoints(values) }],
  };
  const words = `Chart of the contribution at each step, from ${signed(values[0] ?? 0)} at the first to ${signed(values.at(-1) ?? 0)} at the last.`;
  return renderPlot(plot, words, true);
}

export async function baselineSection(data: ExplanationReportData): Promise<Content> {
  const { baseline, seriesCount, horizon } = data;
  if (!baseline) return null;
  const { without, total, series, classes } = baseline;
  const settings = without.map(
    ({ column, value }, at) =>
      html`${at > 0 && ", "}<strong>${isolate(column)}</strong> at ${isolate(String(value))}`,
  );
  const rest = series.slice(UP_FRONT);
  const scope = `Over ${formatCount(seriesCount, "series", "series")} and ${formatCount(horizon, "step")}`;
  return section("baseline", "What the columns add", [
    html`<p>The baseline is the forecast with ${settings} over the whole horizon. The contribution is the forecast minus the baseline. It is what the model has learned to expect, which is a cause only if nothing else moved along with these columns in the past.</p>`,
    total &&
      html`<div class="figures">${group(scope, [
        figure("Forecast", formatNumber(total.forecast), "as planned"),
        figure("Baseline", formatNumber(total.baseline), "switched off"),
        figure(
          "Contribution",
          signed(total.contribution),
          total.baseline > 0 && `${lift(total)} of the baseline`,
        ),
      ])}</div>`,
    baseline.steps.length > 1 &&
      chartGrid(
        captioned("Contribution by step", "Summed over the series.", await stepsChart(baseline)),
        false,
      ),
    series.length > 1 && [
      totalsTable("Series, largest contribution first", series.slice(0, UP_FRONT)),
      rest.length > 0 && details(`The next ${rest.length}`, totalsTable("Series", rest)),
    ],
    classes.length > 0 && [
      html`<p>${scope}, this many forecasts are expected in each class.</p>`,
      totalsTable("Class", classes),
    ],
  ]);
}
