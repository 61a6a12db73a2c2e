import type { ReportTime } from "@foretide/forecast";
import { type Moment, momentParts, type Precision, parseMoments, precisionOf } from "./time.js";
import { roundStep, type Tick } from "./value-axis.js";

interface Unit {
  readonly precision: Precision;
  /** Which period a moment is in. A tick goes where this changes. */
  readonly period: (moment: Moment) => number;
}

const HOUR = 3600;
const DAY = 24 * HOUR;
const FIRST_MONDAY = 4 * DAY;

function units(precision: Precision, sizes: number[], count: (moment: Moment) => number): Unit[] {
  return sizes.map((size) => ({ precision, period: (m) => Math.floor(count(m) / size) }));
}

const CLOCK_SECONDS = [0.01, 0.1, 0.5, 1, 2, 5, 15, 30, 60, 120, 300, 900, 1800];

/** Finest first. */
const UNITS: readonly Unit[] = [
  ...units("clock", CLOCK_SECONDS, (m) => m.seconds),
  ...units("clock", [1, 2, 3, 6, 12], (m) => m.seconds / HOUR),
  ...units("day", [1, 2, 4, 7, 14], (m) => (m.seconds - FIRST_MONDAY) / DAY),
  ...units("month", [1, 2, 3, 6], (m) => m.year * 12 + m.month),
  ...units("year", [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000], (m) => m.year),
];

function changes(periods: readonly number[]): number[] {
  return periods.flatMap((period, i) => (i > 0 && period !== periods[i - 1] ? [i] : []));
}

function calendarTicks(moments: readonly Moment[], most: number): Tick[] {
  let positions = moments.map((_, i) => i);
  let precision = precisionOf(moments);
  for (const unit of UNITS) {
    if (positions.length <= most) break;
    positions = changes(moments.map(unit.period));
    // A unit finer than the data marks every step, and would add a meaningless "00:00".
    if (positions.length < moments.length - 1) precision = unit.precision;
  }
  let previous = "";
  return positions.map((at) => {
    const [detail, context] = momentParts(moments[at] as Moment, precision);
    const label = context === previous ? [detail] : [detail, context];
    previous = context;
    return { at, label };
  });
}

function plainTicks(times: readonly ReportTime[], most: number): Tick[] {
  const every = Math.max(1, roundStep(times.length / most));
  const [first, second] = times;
  const stride = typeof first === "number" && typeof second === "number" ? second - first : 0;
  // Start on a round number, such as 2010, where the steps pass through one.
  const round = times.slice(0, every).findIndex((time) => Number(time) % (every * stride) === 0);
  return times.flatMap((time, at) =>
    at % every === Math.max(0, round) ? [{ at, label: [String(time)] }] : [],
  );
}

/**
 * Ticks that fit in `width` pixels. Times are placed by position, not by instant: that keeps
 * steps even across weekends and clock changes.
 */
export function timeTicks(times: readonly ReportTime[], width: number): Tick[] {
  const moments = parseMoments(times);
  if (moments) return calendarTicks(moments, Math.min(9, Math.max(2, Math.floor(width / 56))));
  const longest = times.reduce<number>((most, time) => Math.max(most, String(time).length), 0);
  return plainTicks(times, Math.min(12, Math.max(2, Math.floor(width / (longest * 7 + 20)))));
}
