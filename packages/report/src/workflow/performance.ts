import type { WorkflowCandidate, WorkflowReportData } from "@foretide/forecast";
import { legend } from "../chart/legend.js";
import { sortedLabels } from "../chart/order.js";
import { toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { direction } from "../page/header.js";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatScore, isNumber } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import {
  badge,
  type Column,
  captioned,
  chartGrid,
  details,
  section,
  table,
} from "../page/parts.js";
import { measureColumns, type Standings, scoreOf, standingsOf } from "./candidates.js";

const STAGES = [
  { stage: "training", label: "Training", fill: COLOR.axis },
  { stage: "validation", label: "Validation", fill: COLOR.blue },
] as const;
const UP_FRONT = 15;
const LISTED = 200;
const FEATURES_NAMED = 3;
/** A model whose scores are this many times the winner's would flatten all the other bars. */
const OUTLYING = 8;

async function barPlots(data: WorkflowReportData, standings: Standings): Promise<Content> {
  const { best, stage } = standings;
  const score = (row: WorkflowCandidate | undefined, part: Standings["stage"]) =>
    row ? scoreOf(row[part], data.benchmark) : null;
  const stages = STAGES.filter((part) => best.some((row) => score(row, part.stage) !== null));
  const times = sortedLabels(best.map(({ history }) => history));
  const models = [...new Set(best.map(({ model }) => model))].flatMap((model) => {
    const rows = best.filter((row) => row.model === model);
    const bars = stages.map(({ stage: part, fill }) => {
      const atEach = times.map((time) => rows.find(({ history }) => history === time));
      return { fill, points: toPoints(atEach.map((row) => score(row, part))) };
    });
    const values = bars.flatMap(({ points }) => points.map(({ y }) => y)).filter(isNumber);
    const size = Math.max(...values.map(Math.abs));
    return rows[0] && values.length > 0 ? [{ top: rows[0], bars, values, size }] : [];
  });
  if (models.length === 0) return null;

  const limit = OUTLYING * (models[0]?.size || Infinity);
  const include = models.flatMap(({ values, size }) => (size <= limit ? values : []));
  const wide = models.length === 1;
  const figures: Html[] = [];
  for (const { top, bars, size } of models) {
    const note = `Best ${stage} score ${formatScore(score(top, stage))}, at history ${top.history}`;
    const plot = { times, lines: [], bars, include, xTitle: "History length" };
    const description = `Chart of ${data.benchmark} by history length for ${top.model}. ${note}.`;
    figures.push(
      captioned(
        [isolate(top.model), top.winner && badge("chosen", "accent")],
        [note, size > limit && ". On a scale of its own"],
        await renderPlot(plot, description, wide),
      ),
    );
  }
  return [legend(stages), chartGrid(figures, !wide)];
}

function nameCell({ model, parameters, winner }: WorkflowCandidate): Content {
  return [
    isolate(model),
    winner && badge("best", "accent"),
    parameters !== "" && html`<div class="note">${isolate(parameters)}</div>`,
  ];
}

function featuresCell({ features }: WorkflowCandidate): Content {
  const named = features.slice(0, FEATURES_NAMED).map((name, i) => [i > 0 && ", ", isolate(name)]);
  const more = features.length - named.length;
  return html`<div class="note">${named}${more > 0 && ` and ${formatNumber(more)} more`}</div>`;
}

function summaryTable(data: WorkflowReportData, { all, best, stage }: Standings): Content {
  const columns: Column<WorkflowCandidate>[] = [
    { heading: "Model", cell: nameCell },
    { heading: "History", kind: "number", cell: ({ history }) => history },
    { heading: "Features", cell: featuresCell },
    ...measureColumns<WorkflowCandidate>(data, (row) => row[stage]),
  ];
  if (stage === "validation") {
    columns.push({
      heading: html`Training ${isolate(data.benchmark)}`,
      kind: "optional",
      cell: ({ training }) => formatScore(scoreOf(training, data.benchmark)),
    });
  }
  const list = (rows: readonly WorkflowCandidate[]) => table(columns, rows, (row) => row.winner);
  const front = best.slice(0, UP_FRONT);
  const total = formatCount(all.length, "candidate");
  const cut = best.length > UP_FRONT && `: the top ${UP_FRONT} of ${formatNumber(best.length)}`;
  return section("summary", "Performance summary", [
    html`<p>The ${stage} scores of each model at each history length, with its best features and settings${cut}.</p>`,
    list(front),
    all.length > front.length &&
      details(
        all.length > LISTED ? `The best ${LISTED} of ${total}` : `All ${total}`,
        list(all.slice(0, LISTED)),
      ),
  ]);
}

export async function performanceSections(data: WorkflowReportData): Promise<Content> {
  if (data.candidates.length === 0) return null;
  const standings = standingsOf(data);
  const bars = await barPlots(data, standings);
  const reading =
    standings.stage === "validation"
      ? "The validation score chose the winner. A training score that is much better means the model learnt noise."
      : "There are no validation scores, and training scores flatter a model that learns noise.";
  return [
    bars &&
      section("performance", "How the models compared", [
        html`<p>Bars show ${isolate(data.benchmark)} with the best features for each history length, and ${direction(data)}. ${reading}</p>`,
        bars,
      ]),
    summaryTable(data, standings),
  ];
}
