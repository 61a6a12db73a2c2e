import { legend } from "../chart/legend.js";
import { toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { figure, group, header } from "../page/header.js";
import { type Content, html, isolate } from "../page/html.js";
import { formatCount, formatNumber } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { details, section } from "../page/parts.js";
import { renderPage } from "../page/shell.js";
import { warningsSection } from "../page/warnings.js";
import { entitiesSection } from "./entities.js";
import { checkEventPlots, type EventPlotOptions } from "./options.js";
import { scoresSection, verdict } from "./scores.js";
import type { Predictions, Summary } from "./types.js";

const STYLES = `
section > h3.label { margin-bottom: .8rem; font-size: 1.05rem; }
.features { max-width: none; margin-top: .6rem; padding: 0; columns: 14rem; list-style: none; font-size: .85rem; }
`;

function facts({ entities, training, windows, dt, features }: Summary): Content {
  const sizes = training
    ? [
        figure("Train", formatNumber(entities.train), "To learn from"),
        figure("Validation", formatNumber(entities.validation), "To stop by"),
        figure("Test", formatNumber(entities.test), "To score on"),
      ]
    : figure("Predicted", formatNumber(entities.test), "By a saved model");
  const shape = [
    figure("Length", dt, null),
    figure("In all", formatNumber(windows), null),
    figure("Features", formatNumber(features.length), null),
  ];
  return html`<div class="figures">${group("Entities", sizes)}${group("Windows", shape)}</div>`;
}

async function lossChart({ history, best }: NonNullable<Summary["training"]>): Promise<Content> {
  const lines = [
    {
      label: "Training loss",
      stroke: { color: COLOR.blue, width: 1.5 },
      points: toPoints(history.map(({ trainingLoss }) => trainingLoss)),
    },
    {
      label: "Validation loss",
      stroke: { color: COLOR.orange, width: 1.5, dash: [4, 2] },
      points: toPoints(history.map(({ validation }) => validation.loss ?? null)),
    },
  ].filter(({ points }) => points.some(({ y }) => y !== null));
  const plot = { times: history.map(({ epoch }) => epoch), lines, xTitle: "Epoch" };
  return [
    html`<p>It trained for ${formatCount(history.length, "epoch")}, and kept the weights of epoch ${best.epoch}.</p>`,
    html`<figure>${legend(lines)}${await renderPlot(plot, "Chart of the loss by epoch.", true)}</figure>`,
  ];
}

async function modelSection({ model, training, features }: Summary): Promise<Content> {
  const items = features.map((name) => html`<li>${isolate(name)}</li>`);
  return section("model", "The model", [
    html`<p>Layers: ${isolate(model)}. At each window it sees that window and the earlier ones only.</p>`,
    training && (await lossChart(training)),
    details(
      `The ${formatCount(features.length, "feature")}`,
      html`<ul class="features">${items}</ul>`,
    ),
  ]);
}

/** Renders the predictions of an event model, with a plot per entity, as one offline HTML document. */
export async function renderEventsReport(
  predictions: Predictions,
  options: EventPlotOptions = {},
): Promise<string> {
  checkEventPlots(options);
  const { summary } = predictions;
  const { labels } = summary;
  const subject = labels.length > 2 ? formatCount(labels.length, "label") : labels.join(" and ");
  return renderPage({
    title: `Predictions of ${subject}`,
    styles: STYLES,
    body: [
      header(html`Predictions of ${isolate(subject)}`, null, [verdict(summary), facts(summary)]),
      scoresSection(summary),
      await entitiesSection(predictions, options),
      await modelSection(summary),
      warningsSection({ warnings: summary.warnings.map((own) => ({ ...own, repair: false })) }),
    ],
  });
}
