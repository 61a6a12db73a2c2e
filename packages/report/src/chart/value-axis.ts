import { formatWith, isNumber } from "../page/numbers.js";

export interface Tick {
  readonly at: number;
  /** One entry per line of text. */
  readonly label: readonly string[];
}

export interface ValueAxis {
  /** Ascending. */
  readonly ticks: readonly Tick[];
  /** A value's height, from 0 to 1. Vega's own scales overflow on the largest and smallest values. */
  readonly place: (value: number) => number;
}

/** The smallest of 1, 2, 5, 10, 20, ... (or 0.5, 0.2, ...) that is at least `least`. */
export function roundStep(least: number): number {
  const exponent = Math.floor(Math.log10(least));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`));
  return steps.find((step) => step >= least) ?? least;
}

function extent(values: readonly (number | null)[], fromZero: boolean): [number, number] {
  const numbers = values.filter(isNumber);
  if (numbers.length === 0) return [0, 1];
  const low = numbers.reduce((a, b) => Math.min(a, b), fromZero ? 0 : Infinity);
  const high = numbers.reduce((a, b) => Math.max(a, b), fromZero ? 0 : -Infinity);
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-305) return [0, 1];
  // A constant series, give or take rounding noise, sits in the middle of the chart.
  if (high - low <= size * 1e-12) return [finite(low - size / 10), finite(high + size / 10)];
  return [low, high];
}

function finite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}

function labeller(size: number, step: number): (value: number) => string {
  const spanned = Math.floor(Math.log10(size)) - Math.floor(Math.log10(step)) + 1;
  const maximumSignificantDigits = Math.min(15, Math.max(1, spanned));
  let notation: Intl.NumberFormatOptions["notation"] = "standard";
  if (size >= 1e15 || size < 1e-4) notation = "scientific";
  else if (size >= 1e5 && spanned <= 4) notation = "compact";
  return (value) => (value === 0 ? "0" : formatWith(value, { notation, maximumSignificantDigits }));
}

/** A few round ticks that enclose `values`, with just enough digits to tell them apart. */
export function valueAxis(values: readonly (number | null)[], fromZero = false): ValueAxis {
  const [low, high] = extent(values, fromZero);
  const step = roundStep(high / 5 - low / 5);
  const first = Math.floor(low / step);
  const count = Math.ceil(high / step) - first;
  const label = labeller(finite(Math.max(-first, first + count) * step), step);
  return {
    ticks: Array.from({ length: count + 1 }, (_, i) => {
      const value = (first + i) * step;
      return { at: i / count, label: [isNumber(value) ? label(value) : ""] };
    }),
    place: (value) => (value / step - first) / count,
  };
}

/** An axis that ends exactly at `low` and `high`, with the round ticks between them. */
export function fixedAxis([low, high]: readonly [number, number]): ValueAxis {
  const round = valueAxis([low, high]);
  const [from, to] = [round.place(low), round.place(high)];
  const stretch = (height: number): number => (height - from) / (to - from || 1);
  const ticks = round.ticks.map((tick) => ({ ...tick, at: stretch(tick.at) }));
  return {
    ticks: ticks.filter(({ at }) => at > -1e-9 && at < 1 + 1e-9),
    // Far beyond the edge, a height would only overflow.
    place: (value) => Math.max(-1e3, Math.min(1e3, stretch(round.place(value)))),
  };
}
