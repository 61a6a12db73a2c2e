import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatPercent, formatScore, MISSING } from "../page/numbers.js";
import { type Column, details, section, table } from "../page/parts.js";
import { PARTITIONS, type Score, type Summary } from "./types.js";

const wins = ({ model, lastValue }: Score): boolean => model.mae < lastValue.mae;

/** The scores of each partition that has some. */
function byPartition({ scores }: Summary): { name: string; scores: Score[] }[] {
  return PARTITIONS.map((name) => ({
    name,
    scores: scores.filter(({ partition }) => partition === name),
  })).filter((own) => own.scores.length > 0);
}

function whose({ training }: Summary, partition: string): string {
  return training ? `the ${partition} entities` : "these entities";
}

export function verdict(summary: Summary): Html {
  const [best] = byPartition(summary);
  const box = (tone: string, heading: string, text: string): Html =>
    html`<div class="verdict ${tone}"><h2>${heading}</h2><p>${text}</p></div>`;
  if (!best) return box("", "No score yet", "No prediction has an actual value to be judged by.");
  const [won, all] = [best.scores.filter(wins).length, best.scores.length];
  const caution = summary.training ? "" : " Any that it was trained on flatter it.";
  const text = `On ${whose(summary, best.name)}, the model has the lower mean absolute error in ${won} of ${formatCount(all, "comparison")}, one for each label and offset.${caution}`;
  if (best.name !== "test")
    return box("", "No verdict without test entities", `${text} Training used those entities.`);
  if (won === all) return box("good", "Better than carrying the last value forward", text);
  return won === 0
    ? box("poor", "No better than carrying the last value forward", text)
    : box("", "Partly better than carrying the last value forward", text);
}

function change({ model, lastValue }: Score): string {
  if (lastValue.mae === 0) return MISSING;
  const share = model.mae / lastValue.mae - 1;
  return (share > 0 ? "+" : "") + formatPercent(share, 1);
}

const COLUMNS: Column<Score>[] = [
  { heading: "Label", cell: ({ label }) => isolate(label) },
  { heading: "Offset", kind: "number", cell: ({ offset }) => offset },
  { heading: "MAE", kind: "number", cell: ({ model }) => formatScore(model.mae) },
  { heading: "Last value", kind: "number", cell: ({ lastValue }) => formatScore(lastValue.mae) },
  { heading: "Change", kind: "optional", cell: change },
  { heading: "RMSE", kind: "optional", cell: ({ model }) => formatScore(model.rmse) },
  { heading: "Last value", kind: "optional", cell: ({ lastValue }) => formatScore(lastValue.rmse) },
  { heading: "Points", kind: "optional", cell: ({ points }) => formatNumber(points) },
];

export function scoresSection(summary: Summary): Content {
  const [best, ...others] = byPartition(summary);
  if (!best) return null;
  return section("scores", "Scores", [
    html`<p>Errors on ${whose(summary, best.name)}, in original units; lower is better. Each stands beside that of carrying the last value forward, at the same points.</p>`,
    table(COLUMNS, best.scores),
    others.map(({ name, scores }) => details(`The ${name} entities`, table(COLUMNS, scores))),
  ]);
}
