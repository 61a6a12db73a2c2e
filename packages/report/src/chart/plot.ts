import type { ReportTime } from "@foretide/forecast";
import type { TopLevelSpec } from "vega-lite";
import { isNumber } from "../page/numbers.js";
import { COLOR, categoryColor } from "../page/palette.js";
import type { Size } from "./render.js";
import { type Point, type Span, thinBand, thinLine } from "./thin.js";
import { timeTicks } from "./time-axis.js";
import { fixedAxis, type Tick, valueAxis } from "./value-axis.js";

type Layer = Extract<TopLevelSpec, { layer: unknown }>["layer"][number];

export interface Stroke {
  readonly color: string;
  readonly width: number;
  readonly dash?: readonly number[];
}

/** A stretch of the time axis. */
interface Block {
  readonly from: number;
  readonly to: number;
  readonly fill: string;
}

/** Lines over bars over bands, on evenly spaced steps. Each `x` is an index into `times`. */
export interface Plot {
  readonly times: readonly ReportTime[];
  /** Drawn in order, so the last is on top. */
  readonly lines: readonly { readonly stroke: Stroke; readonly points: readonly Point[] }[];
  readonly bands?: readonly { readonly fill: string; readonly spans: readonly Span[] }[];
  /** The bars of one step stand side by side, on zero. */
  readonly bars?: readonly { readonly fill: string; readonly points: readonly Point[] }[];
  /** Tinted backgrounds. Without `to`, one runs to the right edge. */
  readonly tints?: readonly (Omit<Block, "to"> & { readonly to?: number })[];
  /** A ribbon above the chart, for a value that is a class. */
  readonly ribbon?: readonly Block[];
  /** Values that the axis must reach, so that charts can share a scale. */
  readonly include?: readonly number[];
  readonly fromZero?: boolean;
  /** The ends of the value axis, in place of those that fit. Lines are cut off there. */
  readonly yRange?: readonly [number, number] | undefined;
  readonly xTitle?: string;
}

/** Translucent, as a tint lies over the grid. */
export const FUTURE_TINT = `${COLOR.blue}12`;

const FONT_SIZE = 11.5;
const X = { field: "x", type: "quantitative" } as const;
const Y = { field: "y", type: "quantitative" } as const;

export function toPoints(values: readonly (number | null)[], start = 0): Point[] {
  return values.map((value, i) => ({ x: start + i, y: isNumber(value) ? value : null }));
}

function lineLayers(
  points: readonly Point[],
  { color, width, dash = [] }: Stroke,
  clip: boolean,
): Layer[] {
  const isGap = (i: number) => (points[i]?.y ?? null) === null;
  const line: Layer = {
    data: { values: [...points] },
    mark: {
      type: "line",
      clip,
      color,
      strokeWidth: width,
      strokeDash: [...dash],
      strokeJoin: "round",
      invalid: "break-paths-filter-domains",
    },
  };
  // A value with no neighbour has no line to show it.
  const alone = points.filter((_, i) => !isGap(i) && isGap(i - 1) && isGap(i + 1));
  if (alone.length === 0) return [line];
  const dots: Layer = {
    // Zero-length strokes with round caps take a tenth of the bytes that circles do.
    data: { values: alone.flatMap((point) => [point, point, { ...point, y: null }]) },
    mark: {
      type: "line",
      clip,
      color,
      strokeWidth: width * (points.length === 1 ? 3.5 : 2.5),
      strokeCap: "round",
      order: false,
      invalid: "break-paths-filter-domains",
    },
  };
  return points.length === 1 ? [dots] : [line, dots];
}

function bandLayer(spans: readonly Span[], fill: string, barWidth: number): Layer {
  // One step has no width to fill, so it becomes a bar.
  const offsets = spans.length === 1 ? [-barWidth / 2, barWidth / 2] : [0];
  const values = spans.flatMap(({ x, low, high }) =>
    offsets.map((offset) => ({ x: x + offset, y: low, high })),
  );
  return {
    data: { values },
    mark: { type: "area", fill, opacity: 1 },
    encoding: { y2: { field: "high" } },
  };
}

/** `low` and `high` are heights from 0 to 1. */
function boxLayer(boxes: readonly (Block & Omit<Span, "x">)[]): Layer {
  return {
    data: { values: boxes.map(({ from, low, ...rest }) => ({ x: from, y: low, ...rest })) },
    mark: { type: "rect" },
    encoding: { x2: { field: "to" }, y2: { field: "high" }, fill: { field: "fill", scale: null } },
  };
}

/** Labels are looked up in a parameter, so their text is never part of an expression. */
function axis(name: string, ticks: readonly Tick[]) {
  return {
    param: {
      name,
      value: { at: ticks.map(({ at }) => at), text: ticks.map(({ label }) => label) },
    },
    axis: {
      values: ticks.map(({ at }) => at),
      labelExpr: `${name}.text[indexof(${name}.at, datum.value)]`,
    },
  };
}

/** The Vega-Lite specification of a plot. */
export function plotSpec(plot: Plot, size: Size): TopLevelSpec {
  const { times, lines, bands = [], bars = [], tints = [], ribbon, include = [], xTitle } = plot;
  const { yRange } = plot;
  const { ticks, place } = yRange
    ? fixedAxis(yRange)
    : valueAxis(
        [
          ...include,
          ...[...lines, ...bars].flatMap(({ points }) => points.map(({ y }) => y)),
          ...bands.flatMap(({ spans }) => spans.flatMap(({ low, high }) => [low, high])),
        ],
        plot.fromZero || bars.length > 0,
      );
  // Fixed margins keep neighbouring charts aligned, and need no font to measure with.
  const longest = Math.max(5, ...ticks.map(({ label }) => label.join("").length));
  const padding = {
    left: 10 + longest * 6.8,
    right: 18,
    top: ribbon ? 24 : 8,
    bottom: xTitle ? 42 : 36,
  };
  const width = size.width - padding.left - padding.right;
  const height = size.height - padding.top - padding.bottom;
  const xTicks = timeTicks(times, width);
  // Labels stay centred on their ticks, unless they are so long that the edge would cut them.
  const last = xTicks.at(-1) ?? { at: 0, label: [] };
  const room = padding.right + width * (1 - (last.at + 1) / (times.length + 1));
  const labelFlush = last.label.some((line) => line.length * 3.4 > room) && 30;
  const x = axis("xTicks", xTicks);
  const y = axis("yTicks", ticks);
  const stepsPerPixel = times.length / width;
  const margin = Math.max(0.5, 7 * stepsPerPixel);
  const end = times.length - 1 + margin;

  const layer: Layer[] = [];
  if (tints.length > 0) {
    layer.push(boxLayer(tints.map((tint) => ({ to: end, ...tint, low: 0, high: 1 }))));
  }
  if (ribbon) {
    const [low, high] = [1 + 10 / height, 1 + 21 / height];
    layer.push(boxLayer(ribbon.map((block) => ({ ...block, low, high }))));
  }
  // Detail finer than a pixel or two only adds to the file's size.
  const chunk = Math.ceil(2 * stepsPerPixel);
  for (const { spans, fill } of bands) {
    const placed = spans.map((span) => ({ ...span, low: place(span.low), high: place(span.high) }));
    layer.push(bandLayer(thinBand(placed, chunk), fill, 12 * stepsPerPixel));
  }
  const barWidth = Math.min(0.76 / bars.length, 36 * stepsPerPixel);
  for (const [i, { points, fill }] of bars.entries()) {
    const boxes = points.flatMap(({ x, y }) => {
      const from = x + (i - bars.length / 2) * barWidth;
      return y === null ? [] : [{ from, to: from + barWidth, low: place(0), high: place(y), fill }];
    });
    layer.push(boxLayer(boxes));
  }
  for (const { points, stroke } of lines) {
    const placed = points.map((point) => ({
      ...point,
      y: point.y === null ? null : place(point.y),
    }));
    layer.push(...lineLayers(thinLine(placed, chunk), stroke, yRange !== undefined));
  }

  return {
    width,
    height,
    padding,
    autosize: { type: "none" },
    background: "transparent",
    params: [x.param, y.param],
    encoding: {
      x: {
        ...X,
        scale: { domain: [-margin, end], nice: false, zero: false },
        axis: { ...x.axis, title: xTitle ?? null, grid: false, labelFlush },
      },
      y: {
        ...Y,
        stack: null,
        scale: { domain: [0, 1], nice: false },
        axis: { ...y.axis, title: null, domain: false, ticks: false, labelPadding: 6 },
      },
    },
    layer,
    config: {
      aria: false,
      view: { stroke: null },
      axis: {
        labelColor: COLOR.muted,
        labelFontSize: FONT_SIZE,
        labelOverlap: false,
        titleColor: COLOR.muted,
        titleFontSize: FONT_SIZE,
        titleFontWeight: 400,
        titlePadding: 8,
        gridColor: COLOR.grid,
        domainColor: COLOR.axis,
        tickColor: COLOR.axis,
        tickSize: 4,
      },
    },
  };
}

const DASHES = [[], [6, 2], [2, 2]];

/** The line of a class or a unit. */
export function categoryStroke(index: number): Stroke {
  return { color: categoryColor(index), width: 1.4, dash: DASHES[index % DASHES.length] ?? [] };
}
