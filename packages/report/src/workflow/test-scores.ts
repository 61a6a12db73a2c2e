import type { WorkflowReportData } from "@foretide/forecast";
import { legend } from "../chart/legend.js";
import { sortedLabels } from "../chart/order.js";
import { toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { formatTimes } from "../chart/time.js";
import { isNaive } from "../forecast/candidates.js";
import { strokeOf } from "../forecast/errors-by-step.js";
import { direction } from "../page/header.js";
import { type Content, html, isolate } from "../page/html.js";
import { isNumber } from "../page/numbers.js";
import { type Column, details, section, table } from "../page/parts.js";
import { measureColumns, scoreOf } from "./candidates.js";

type Row = WorkflowReportData["test"][number];

export const isChosen = ({ model }: Row) => !isNaive(model);

/** The scores over the whole test part, the chosen model's first. */
export function pooledScores({ test }: WorkflowReportData): Row[] {
  return test.filter(({ time }) => time === null).sort((a, b) => +isChosen(b) - +isChosen(a));
}

async function byTime(data: WorkflowReportData, columns: Column<Row>[]): Promise<Content> {
  const times = sortedLabels(data.test.flatMap(({ time }) => time ?? []));
  if (times.length === 0) return null;
  const labels = formatTimes(times);
  const rows = times.flatMap((time, at) =>
    data.test.filter((row) => row.time === time).map((row) => ({ ...row, at })),
  );
  const numbers = table<(typeof rows)[number]>(
    [{ heading: "Time", cell: ({ at }) => isolate(labels[at] ?? "") }, ...columns],
    rows,
    isChosen,
  );
  // The search runs afresh for each time, so the chosen line can join different models.
  const lines = [true, false].flatMap((chosen) => {
    const scores = times.map((_, at) => {
      const row = rows.find((other) => other.at === at && isChosen(other) === chosen);
      return row ? scoreOf(row.scores, data.benchmark) : null;
    });
    const label = chosen ? "Chosen model" : "naive";
    const stroke = strokeOf(label, "Chosen model");
    return scores.some(isNumber) ? [{ label, stroke, points: toPoints(scores) }] : [];
  });
  const heading = html`<h3>${isolate(data.benchmark)} at each test time</h3>`;
  if (times.length === 1 || lines.length === 0) return [heading, numbers];
  const plot = { times, lines: lines.toReversed(), fromZero: true };
  const chart = await renderPlot(plot, `Chart of ${data.benchmark} at each test time.`, true);
  return [
    heading,
    html`<figure>${legend(lines)}${chart}</figure>`,
    details("The numbers", numbers),
  ];
}

export async function testSection(data: WorkflowReportData): Promise<Content> {
  if (data.test.length === 0) return null;
  const columns: Column<Row>[] = [
    { heading: "Model", cell: ({ model }) => isolate(model) },
    ...measureColumns<Row>(data, ({ scores }) => scores),
  ];
  const pooled = pooledScores(data);
  return section("test", "Test scores", [
    html`<p>These come from the latest times, which were hidden while the model was chosen. For ${isolate(data.benchmark)}, ${direction(data)}.</p>`,
    pooled.length > 0 && table(columns, pooled, isChosen),
    await byTime(data, columns),
  ]);
}
