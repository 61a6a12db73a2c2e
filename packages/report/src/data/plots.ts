import { legend } from "../chart/legend.js";
import { categoryStroke, toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { formatTimes } from "../chart/time.js";
import { header } from "../page/header.js";
import { type Html, html, isolate } from "../page/html.js";
import { formatCount } from "../page/numbers.js";
import { captioned, chartGrid } from "../page/parts.js";
import { describeRange } from "../page/range.js";
import { renderPage } from "../page/shell.js";
import { type DataPlotOptions, select } from "./select.js";

/** Renders a line chart for each column, for up to three units, as an offline HTML document. */
export async function renderDataPlots(
  rows: { toRows(): Record<string, unknown>[] },
  options: DataPlotOptions = {},
): Promise<string> {
  const { columns, times, units } = select(rows.toRows(), options);
  const wide = columns.length <= 4;
  const figures: Html[] = [];
  for (const column of columns) {
    const values = [...units.values()].map((byTime) =>
      times.map((time) => (byTime.get(time)?.[column] ?? null) as number | null),
    );
    const lines = values.map((own, i) => ({ stroke: categoryStroke(i), points: toPoints(own) }));
    const note = describeRange(values.flat());
    const chart = await renderPlot({ times, lines }, `Chart of ${column}. ${note}.`, wide);
    figures.push(captioned(isolate(column), note, chart));
  }
  const labels = formatTimes(times);
  const span = html`${formatCount(times.length, "time")}, from ${isolate(labels[0] ?? "")} to ${isolate(labels.at(-1) ?? "")}`;
  const key = [...units.keys()].map((unit, i) => ({
    label: isolate(unit),
    stroke: categoryStroke(i),
  }));
  const isNamed = units.size > 1 || !units.has("");
  const title = "The data over time";
  return renderPage({
    title,
    body: [
      header(title, span),
      html`<section id="data">${isNamed && legend(key)}${chartGrid(figures, !wide)}</section>`,
    ],
  });
}
