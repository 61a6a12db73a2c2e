import type { ReportData } from "@foretide/forecast";
import { legend } from "../chart/legend.js";
import { type Plot, type Stroke, toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { direction } from "../page/header.js";
import { type Content, html, isolate } from "../page/html.js";
import { formatScore, isNumber } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { type Column, details, section, table } from "../page/parts.js";

export function strokeOf(model: string, winner: string): Stroke {
  if (model === winner) return { color: COLOR.blue, width: 2.4 };
  if (model === "seasonal-naive") return { color: COLOR.orange, width: 1.6, dash: [6, 3] };
  return { color: COLOR.slate, width: 1.6, dash: [2, 3] };
}

export async function errorsByStepSection(data: ReportData): Promise<Content> {
  const models = data.errorsByStep
    .filter(({ scores }) => scores.some(isNumber))
    .map((row) => ({ ...row, stroke: strokeOf(row.model, data.winner) }));
  if (models.length === 0) return null;

  const length = Math.max(...models.map(({ scores }) => scores.length));
  const steps = Array.from({ length }, (_, i) => i + 1);
  const columns = models.map(
    ({ model, scores }): Column<number> => ({
      heading: isolate(model),
      kind: "number",
      cell: (step) => formatScore(scores[step - 1]),
    }),
  );
  const numbers = table([{ heading: "Steps ahead", cell: (step) => step }, ...columns], steps);
  const heading = "Errors by step";
  const scale = html`The test score (${isolate(data.metric)}, ${direction(data)})`;
  // One step makes no curve.
  if (length === 1) {
    return section("errors", heading, [html`<p>${scale} for the one step ahead.</p>`, numbers]);
  }

  const plot: Plot = {
    times: steps,
    lines: models.toReversed().map(({ scores, stroke }) => ({ stroke, points: toPoints(scores) })),
    fromZero: true,
    xTitle: "Steps ahead",
  };
  const ends = models.map(
    ({ model, scores }) =>
      `${model}: ${formatScore(scores[0])} at step 1, ${formatScore(scores.at(-1))} at step ${length}.`,
  );
  const alternative = `Chart of ${data.metric} by steps ahead. ${ends.join(" ")}`;
  const key = legend(models.map(({ model, stroke }) => ({ label: isolate(model), stroke })));
  const chart = await renderPlot(plot, alternative, true);
  return section("errors", heading, [
    html`<p>${scale} at each step ahead. Forecasts usually get worse the further they look.</p>`,
    html`<figure>${key}${chart}</figure>`,
    details("The numbers", numbers),
  ]);
}
