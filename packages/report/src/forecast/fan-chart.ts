import type { ReportSeries } from "@foretide/forecast";
import { FUTURE_TINT, type Plot, type Stroke, toPoints } from "../chart/plot.js";
import { formatTimes } from "../chart/time.js";
import { formatNumber, isNumber } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import type { Fan } from "./bands.js";

export const STROKES = {
  actual: { color: COLOR.slate, width: 1.2 },
  test: { color: COLOR.orange, width: 1.6, dash: [4, 2] },
  forecast: { color: COLOR.blue, width: 2 },
  quantile: { color: COLOR.blue, width: 1.2, dash: [1.5, 2.5] },
  baseline: { color: COLOR.orange, width: 1.8, dash: [4, 2] },
} satisfies Record<string, Stroke>;

export const ATTENTION = "#5b3a8c";

/** The steps before `origin`, darker where they got more attention. */
function attentionRibbon(shares: readonly number[], origin: number): NonNullable<Plot["ribbon"]> {
  const most = shares.reduce((a, b) => Math.max(a, b), 0);
  return shares.flatMap((share, i) => {
    const x = origin - shares.length + i;
    const alpha = Math.round((255 * share) / most);
    const fill = ATTENTION + alpha.toString(16).padStart(2, "0");
    return x >= 0 && alpha > 0 ? [{ from: x - 0.5, to: x + 0.5, fill }] : [];
  });
}

/** Draws at most `reach` steps before the last actual value, and all that follows it. */
export function fanPlot(series: ReportSeries, fan: Fan, reach: number): Plot {
  const { history, test, forecast, baseline, attention } = series;
  const start = Math.max(0, history.values.findLastIndex(isNumber) + 1 - reach);
  const origin = history.times.length - start;
  const level = (index: number) => forecast.quantiles[index] ?? [];

  const lines: Plot["lines"][number][] = [
    { stroke: STROKES.actual, points: toPoints(history.values.slice(start)) },
  ];
  if (test) {
    // A long test window can start before the history that is shown.
    const points = toPoints(test.values, origin - test.values.length).filter(({ x }) => x >= 0);
    lines.push({ stroke: STROKES.test, points });
  }
  if (fan.single) {
    let points = toPoints(level(fan.single.index), origin);
    // One step would be a dot, and pass for the forecast.
    if (points.length === 1) {
      points = points.flatMap(({ x, y }) => [-0.5, 0.5].map((offset) => ({ x: x + offset, y })));
    }
    lines.push({ stroke: STROKES.quantile, points });
  }
  if (baseline) lines.push({ stroke: STROKES.baseline, points: toPoints(baseline, origin) });
  lines.push({ stroke: STROKES.forecast, points: toPoints(forecast.values, origin) });

  const bands = fan.bands.map((band) => ({
    fill: band.fill,
    spans: level(band.low).flatMap((low, i) => {
      const high = level(band.high)[i];
      return isNumber(low) && isNumber(high) ? [{ x: origin + i, low, high }] : [];
    }),
  }));
  const times = [...history.times.slice(start), ...forecast.times];
  return {
    times,
    lines,
    bands,
    tints: [{ from: origin - 0.5, fill: FUTURE_TINT }],
    ...(attention?.length && { ribbon: attentionRibbon(attention, origin) }),
  };
}

/** Enough significant digits, from 3, to keep the ends of a narrow range apart. */
function digitsFor(low: number, high: number): number {
  const needed = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / Math.abs(high - low));
  return isNumber(needed) && needed < 12 ? Math.max(3, Math.ceil(needed) + 1) : 3;
}

/** The chart in words: a caption with the next forecast, and a fuller text alternative. */
export function describeFan({ label, history, forecast }: ReportSeries, fan: Fan) {
  const times = formatTimes([...history.times, ...forecast.times]);
  const when = (i: number) =>
    typeof forecast.times[0] === "number" && !isYear(times[i]) ? `step ${times[i]}` : times[i];
  const step = (i: number) => {
    const [band] = fan.bands;
    const low = band && forecast.quantiles[band.low]?.[i];
    const high = band && forecast.quantiles[band.high]?.[i];
    const digits = digitsFor(low ?? 0, high ?? 0);
    const show = (value: number | undefined) => formatNumber(value, digits);
    const range = band ? ` (${band.name} ${show(low)} to ${show(high)})` : "";
    return `for ${when(history.times.length + i)}: ${show(forecast.values[i])}${range}`;
  };

  const steps = forecast.values.length;
  const caption = steps > 0 ? `Forecast ${step(0)}` : "No forecast";
  const last = history.values.findLastIndex(isNumber);
  const sentences = [
    `Chart of ${label}.`,
    last >= 0 && `Last actual value, for ${when(last)}: ${formatNumber(history.values[last], 4)}.`,
    `${caption}.`,
    steps > 1 && `Forecast ${step(steps - 1)}.`,
  ];
  return { caption, alternative: sentences.filter(Boolean).join(" ") };
}

/** "For 2020" reads well whether or not it is a year; "for 37" needs the word "step". */
function isYear(time: string | undefined): boolean {
  return /^(?:19|20)\d\d$/.test(time ?? "");
}
