// Charts along time. Those on one axis share a cursor and a zoom.

import type { ReportTime } from "@foretide/forecast";
import { thinLine } from "../../chart/thin.js";
import { formatTimes } from "../../chart/time.js";
import { timeTicks } from "../../chart/time-axis.js";
import { type ValueAxis, valueAxis } from "../../chart/value-axis.js";
import { type Content, html, isolate } from "../../page/html.js";
import { formatNumber, formatScore } from "../../page/numbers.js";
import { COLOR } from "../../page/palette.js";
import { captioned } from "../../page/parts.js";
import type { Caption } from "./rows.js";
import { CHARACTER, type Figure, rect, round, svg, text, tipped } from "./svg.js";

export type Axis = "timeline" | "samples" | "window";

export interface Line extends Caption {
  readonly axis: Axis;
  /** The place of `times[0]` on that axis. */
  readonly first: number;
  readonly times: readonly ReportTime[];
  readonly values: readonly (number | null)[];
  readonly color?: string | undefined;
  readonly height?: number;
  readonly fromZero?: boolean;
  /** The index from which the background is tinted. */
  readonly tintFrom?: number;
}

/** A line as it is on the page. Pixels are those of its drawing. */
export interface DrawnLine {
  readonly axis: Axis;
  readonly width: number;
  readonly placeAt: (pixel: number) => number;
  /** Where to put the cursor and what to say there; undefined outside the line. */
  readonly read: (place: number) => { x: number; y: number | null; text: string } | undefined;
}

/** The first and last place shown on each axis that is zoomed. */
export const zooms = new Map<Axis, readonly [number, number]>();
/** By the `data-line` of its element. A chart that is drawn again replaces its entry. */
export const drawnLines = new Map<string, DrawnLine>();

const [TOP, RIGHT, BOTTOM] = [8, 20, 34];

function valueGrid({ ticks }: ValueAxis, width: number, height: number) {
  const left = 8 + CHARACTER * Math.max(5, ...ticks.map(({ label }) => label.join("").length));
  const y = (share: number) => TOP + (1 - share) * (height - TOP - BOTTOM);
  const rules = ticks.map(({ at, label }) => [
    rect(left, y(at) - 0.5, width - left - RIGHT, 1, COLOR.grid),
    text(left - 6, y(at) + 4, label.join(""), "end"),
  ]);
  return { left, inner: width - left - RIGHT, y, rules };
}

function timeLabels(times: readonly ReportTime[], x: (at: number) => number, y: number): Content {
  return timeTicks(times, x(times.length - 1) - x(0)).map(({ at, label }) => [
    rect(x(at) - 0.5, y, 1, 4, COLOR.axis),
    label.map((part, row) => text(x(at), y + 16 + 13 * row, part, "middle")),
  ]);
}

export function lineChart(id: string, line: Line): Figure {
  return (width) => {
    const { axis, first, height = 160, color = COLOR.blue, tintFrom } = line;
    const [from, to] = zooms.get(axis) ?? [first, first + line.times.length - 1];
    const [start, end] = [Math.max(0, from - first), Math.max(0, to - first + 1)];
    const [times, values] = [line.times.slice(start, end), line.values.slice(start, end)];
    const scale = valueAxis(values, line.fromZero);
    const { left, inner, y, rules } = valueGrid(scale, width, height);
    const step = inner / Math.max(1, to - from);
    const x = (at: number) => left + (first + start + at - from) * step;
    const points = values.map((value, at) => ({ x: at, y: value }));
    const path = thinLine(points, Math.ceil(1 / step)).map((point) => {
      if (point.y === null) return "";
      const to = `${round(x(point.x))},${round(y(scale.place(point.y)))}`;
      // A stroke of no length still shows a value that has no neighbour, as a dot.
      return (values[point.x - 1] ?? null) === null ? `M${to}h0` : `L${to}`;
    });
    let labels: string[] | undefined;
    drawnLines.set(id, {
      axis,
      width,
      placeAt: (pixel) => Math.min(to, Math.max(from, from + Math.round((pixel - left) / step))),
      read(place) {
        const at = place - first - start;
        const value = values[at];
        if (value === undefined) return undefined;
        labels ??= formatTimes(line.times);
        const time = `${typeof times[at] === "number" ? "Step " : ""}${labels[start + at]}`;
        const text = `${time}: ${value === null ? "no value" : formatNumber(value, 4)}`;
        return { x: x(at), y: value === null ? null : y(scale.place(value)), text };
      },
    });
    const tint = tintFrom === undefined ? Infinity : Math.max(left, x(tintFrom - start - 0.5));
    const tall = height - TOP - BOTTOM;
    const drawing = svg(`Chart of ${line.title}. ${line.note}`, width, height, [
      tint < left + inner && rect(tint, TOP, left + inner - tint, tall, `${COLOR.blue}12`),
      times.length > 0
        ? [rules, timeLabels(times, x, y(0))]
        : text(width / 2, height / 2, "No values in this stretch of time", "middle"),
      html`<path d="${path.join("")}" fill="none" stroke="${color}" stroke-width="${step < 0.7 ? 1 : 1.6}" stroke-linejoin="round" stroke-linecap="round"/>`,
      html`<rect class="cursor" y="${TOP}" height="${tall}" width="0" fill="${COLOR.ink}" fill-opacity=".3"/><circle r="0" fill="${color}" stroke="#fff"/>`,
    ]);
    const note = html`<span class="reading" data-note="${line.note}">${line.note}</span>`;
    return html`<div data-line="${id}">${captioned(isolate(line.title), note, drawing)}</div>`;
  };
}

/** `correlations` start at lag 0, and come from `rows` values. */
export function autocorrelationChart(correlations: readonly number[], rows: number): Figure {
  return (width) => {
    const [height, own] = [160, correlations.slice(1)];
    const bands = [2.576, 1.96].map((z) => Math.min(1, z / Math.sqrt(rows)));
    const scale = valueAxis([...own, ...bands, ...bands.map((band) => -band)]);
    const { left, inner, y, rules } = valueGrid(scale, width, height);
    const [step, at] = [inner / own.length, (value: number) => y(scale.place(value))];
    const x = (index: number) => left + (index + 0.5) * step;
    const thick = Math.min(8, 0.7 * step);
    const drawn = own.map((value, index) =>
      tipped(`Lag ${index + 1}: ${formatScore(value)}`, [
        rect(x(index) - step / 2, TOP, step, height - TOP - BOTTOM, "transparent"),
        rect(
          x(index) - thick / 2,
          at(Math.max(0, value)),
          thick,
          Math.abs(at(value) - at(0)),
          COLOR.blue,
        ),
      ]),
    );
    const drawing = svg("Chart of autocorrelation by lag", width, height, [
      rules,
      bands.map((band) => rect(left, at(band), inner, at(-band) - at(band), `${COLOR.slate}1a`)),
      timeLabels(
        own.map((_, index) => index + 1),
        x,
        y(0),
      ),
      drawn,
    ]);
    return captioned(
      "Autocorrelation",
      "By lag. Noise stays in the bands 95% and 99% of the time",
      drawing,
    );
  };
}
