import type { WorkflowReportData, WorkflowSeries } from "@foretide/forecast";
import { type LegendEntry, legend } from "../chart/legend.js";
import { FUTURE_TINT, type Plot, type Stroke, toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { formatTimes } from "../chart/time.js";
import { STROKES } from "../forecast/fan-chart.js";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatNumber, formatPercent } from "../page/numbers.js";
import { COLOR, categoryColor } from "../page/palette.js";
import { captioned, chartGrid, section } from "../page/parts.js";

type Points = WorkflowSeries["points"];
type Classes = readonly string[];

const STAGES = [
  { stage: "training", label: "Training", stroke: { color: "#7db4e0", width: 1.2 }, tint: null },
  {
    stage: "validation",
    label: "Validation",
    stroke: { color: "#009e73", width: 1.5 },
    tint: "#009e7314",
  },
  { stage: "test", label: "Test", stroke: STROKES.test, tint: `${COLOR.orange}16` },
  { stage: "future", label: "Forecast", stroke: STROKES.forecast, tint: FUTURE_TINT },
] as const;
const SHORTEST_CLOSE_UP = 24;

const numeric = (value: unknown) => (typeof value === "number" ? value : null);

/** The stretches over which `fillOf` gives one colour. */
function runs(points: Points, fillOf: (point: Points[number]) => string | null) {
  const blocks: { from: number; to: number; fill: string }[] = [];
  for (const [x, point] of points.entries()) {
    const [fill, last] = [fillOf(point), blocks.at(-1)];
    if (last?.fill === fill && last.to === x - 0.5) last.to++;
    else if (fill !== null) blocks.push({ from: x - 0.5, to: x + 0.5, fill });
  }
  return blocks;
}

function valueLines(points: Points): Plot["lines"] {
  const actual = toPoints(points.map((point) => numeric(point.actual)));
  const [training = [], ...later] = STAGES.map(({ stage, stroke }) => {
    const own = toPoints(points.map((p) => (p.stage === stage ? numeric(p.prediction) : null)));
    const isKnown = ({ y }: { y: number | null }) => y !== null;
    const span = own.slice(own.findIndex(isKnown), own.findLastIndex(isKnown) + 1);
    return span.length > 0 ? [{ stroke, points: span }] : [];
  });
  return [...training, { stroke: STROKES.actual, points: actual }, ...later.flat()];
}

/** Of two classes only the second is drawn, since the first is its mirror image. */
function drawnClasses(classes: Classes): { label: string; index: number; stroke: Stroke }[] {
  return classes
    .map((label, index) => ({ label, index, stroke: { color: categoryColor(index), width: 1.5 } }))
    .slice(classes.length === 2 ? 1 : 0);
}

function plotOf(points: Points, classes: Classes | null): Plot {
  const times = points.map(({ time }) => time);
  const tints = runs(points, (p) => STAGES.find(({ stage }) => stage === p.stage)?.tint ?? null);
  if (!classes) return { times, tints, lines: valueLines(points) };
  const lines = drawnClasses(classes).map(({ index, stroke }) => ({
    stroke,
    points: toPoints(points.map(({ probabilities }) => probabilities?.[index] ?? null)),
  }));
  const ribbon = runs(points, ({ actual }) => {
    const index = actual === null ? -1 : classes.indexOf(String(actual));
    return index < 0 ? null : categoryColor(index);
  });
  return { times, tints, lines, ribbon, include: [0, 1] };
}

function caption(points: Points, classes: Classes | null): string {
  const at = points.findLastIndex((p) => p.stage === "future" && p.prediction !== null);
  const point = points[at];
  if (!point) return "No forecast";
  const when = formatTimes(points.map(({ time }) => time))[at];
  if (!classes) return `Forecast for ${when}: ${formatNumber(numeric(point.prediction))}`;
  const chance = point.probabilities?.[classes.indexOf(String(point.prediction))];
  const odds = chance === undefined ? "" : ` (${formatPercent(chance)})`;
  return `Forecast for ${when}: ${point.prediction}${odds}`;
}

/** The whole series, and beside a long one its end, where the test and forecast are a sliver. */
async function figures(series: WorkflowSeries, data: WorkflowReportData): Promise<Html> {
  const { points } = series;
  const label = series.label || data.target;
  const note = caption(points, data.classes);
  const start = points.findIndex(({ stage }) => stage === "test" || stage === "future");
  const recent = Math.max(SHORTEST_CLOSE_UP, 2 * (points.length - start));
  const paired = start >= 0 && points.length > 2 * recent;
  const draw = (shown: Points, text: string) =>
    renderPlot(plotOf(shown, data.classes), `Chart of ${label}. ${text}.`, !paired);
  const whole = captioned(isolate(label), note, await draw(points, note));
  if (!paired) return chartGrid(whole, false);
  const end = `Close-up of the last ${recent} times`;
  return chartGrid([whole, captioned("\u00a0", end, await draw(points.slice(-recent), end))], true);
}

function guide({ series, classes }: WorkflowReportData): Content {
  const stages = STAGES.filter(({ stage }) =>
    series.some(({ points }) => points.some((p) => p.stage === stage && p.prediction !== null)),
  );
  if (!classes) {
    return [
      html`<p>Each coloured line is the chosen model's prediction for one part of the data. Training predictions are for values the model had seen, so they flatter it.</p>`,
      legend([{ label: "Actual", stroke: STROKES.actual }, ...stages]),
    ];
  }
  const entries: LegendEntry[] = [
    ...classes.map((label, i) => ({ label: html`Was ${isolate(label)}`, fill: categoryColor(i) })),
    ...drawnClasses(classes).map(({ label, stroke }) => ({
      label: html`Chance of ${isolate(label)}`,
      stroke,
    })),
    ...stages.flatMap(({ label, tint }) => (tint ? [{ label, fill: tint }] : [])),
  ];
  return [
    html`<p>Lines show the predicted probability, and the ribbon above them the actual class. A line on white is for training data, whose answers the model had seen.</p>`,
    legend(entries),
  ];
}

export async function predictionsSection(data: WorkflowReportData): Promise<Content> {
  const shown = data.series.filter(({ points }) => points.length > 0);
  if (shown.length === 0) return null;
  const charts: Html[] = [];
  for (const series of shown) charts.push(await figures(series, data));
  return section("predictions", "Predictions", [
    guide(data),
    charts,
    shown.length < data.unitCount &&
      html`<p class="note">Shown: ${shown.length} of the ${formatNumber(data.unitCount)} units.</p>`,
  ]);
}
