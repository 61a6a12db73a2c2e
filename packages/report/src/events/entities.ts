import { legend } from "../chart/legend.js";
import { categoryStroke, FUTURE_TINT, type Plot, type Stroke, toPoints } from "../chart/plot.js";
import { renderPlot } from "../chart/render.js";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatNumber } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { captioned, chartGrid, section } from "../page/parts.js";
import type { EventPlotOptions } from "./options.js";
import { type Entity, PARTITIONS, type Predictions } from "./types.js";

const SHOWN = 6;
/** With many labels, fewer entities are shown. */
const CHARTS = 24;
const ACTUAL: Stroke = { color: COLOR.ink, width: 2 };

/** Each prediction is drawn at the window that it concerns. */
export function entityPlot(entity: Entity, { xRange, yRange }: EventPlotOptions): Plot {
  const { offsets, actual, predicted } = entity;
  const [first, last] = xRange ?? [0, Infinity];
  const times = entity.times.slice(first, last + 1);
  const line = (valueAt: (step: number) => number | null | undefined) =>
    toPoints(times.map((_, at) => valueAt(first + at) ?? null));
  const ahead = offsets.map((offset, at) => ({
    stroke: categoryStroke(at),
    points: line((step) => predicted[step - offset]?.[at]),
  }));
  const end = actual.length - first;
  return {
    times,
    lines: [...ahead.reverse(), { stroke: ACTUAL, points: line((step) => actual[step]) }],
    tints: end < times.length ? [{ from: Math.max(end, 0) - 0.5, fill: FUTURE_TINT }] : [],
    yRange,
  };
}

function sample({ windows, summary }: Predictions): string[] {
  const partition = PARTITIONS.find((name) => summary.entities[name] > 0);
  const ids = windows.ids.filter((_, entity) => windows.partitions[entity] === partition);
  const shown = Math.min(ids.length, SHOWN, Math.ceil(CHARTS / summary.labels.length));
  return Array.from({ length: shown }, (_, at) => ids[Math.floor((at * ids.length) / shown)] ?? "");
}

async function figure(entity: Entity, options: EventPlotOptions, wide: boolean): Promise<Html> {
  const { id, label, partition, actual } = entity;
  const seen = actual.filter((value) => value !== null).length;
  const note = `${partition}; a value in ${formatNumber(seen)} of ${formatCount(actual.length, "window")}`;
  const plot = entityPlot(entity, options);
  const chart =
    plot.times.length > 0
      ? await renderPlot(plot, `Chart of ${label} for ${id}: ${note}.`, wide)
      : html`<p class="note">It ends before the windows shown.</p>`;
  return captioned(isolate(id), note, chart);
}

export async function entitiesSection(
  predictions: Predictions,
  options: EventPlotOptions,
): Promise<Content> {
  const { labels, offsets } = predictions.summary;
  const ids = options.ids ?? sample(predictions);
  if (ids.length === 0) return null;
  const wide = ids.length <= 2;
  const grids: Content[] = [];
  for (const label of labels) {
    const figures: Html[] = [];
    for (const id of ids) figures.push(await figure(predictions.of(id, label), options, wide));
    grids.push([html`<h3 class="label">${isolate(label)}</h3>`, chartGrid(figures, !wide)]);
  }
  const ahead = offsets.map((offset, at) => ({
    label: `${formatCount(offset, "window")} ahead`,
    stroke: categoryStroke(at),
  }));
  return section("predictions", "Predictions", [
    html`<p>Each prediction is drawn at the time that it concerns, so a perfect one would lie on the actual line.</p>`,
    legend([
      { label: "Actual", stroke: ACTUAL },
      ...ahead,
      { label: "After the last record", fill: FUTURE_TINT },
    ]),
    grids,
    html`<p class="note">Shown: ${ids.length} of the ${formatCount(predictions.windows.ids.length, "entity", "entities")}.</p>`,
  ]);
}
