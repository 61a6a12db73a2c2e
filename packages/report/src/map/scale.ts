import type { LegendEntry } from "../chart/legend.js";
import { sortedLabels } from "../chart/order.js";
import { isolate } from "../page/html.js";
import { formatNumber } from "../page/numbers.js";
import { categoryColor } from "../page/palette.js";

export interface ColorScale {
  readonly fill: (value: number | string) => string;
  readonly entries: readonly LegendEntry[];
  readonly note: string;
}

/** Light to dark, from yellow so that the lowest cannot pass for the grey of "missing". */
const RAMP = ["#f6efa6", "#c5e3a4", "#86ccb0", "#47afbd", "#2386b8", "#1f569f", "#1b2c6b"];

function shade(index: number, count: number): string {
  return RAMP[count === 1 ? 3 : Math.round((index * (RAMP.length - 1)) / (count - 1))] as string;
}

/** The fewest significant digits, from 2, that keep different values apart. */
function digitsToTell(values: readonly number[]): number {
  const apart = (digits: number) => new Set(values.map((value) => value.toPrecision(digits))).size;
  let digits = 2;
  while (digits < 15 && apart(digits) < new Set(values).size) digits++;
  return digits;
}

export function classScale(labels: readonly string[]): ColorScale {
  const fill = (value: number | string) => categoryColor(labels.indexOf(String(value)));
  return {
    fill,
    entries: labels.map((label) => ({ label: isolate(label), fill: fill(label) })),
    note: "Colour shows the likeliest class.",
  };
}

/** Steps at rounded quantiles: on even steps, one large unit would leave the rest one colour. */
export function valueScale(values: readonly number[]): ColorScale {
  const distinct = sortedLabels(values);
  if (distinct.length <= RAMP.length) {
    const digits = Math.max(3, digitsToTell(distinct));
    const fill = (value: number | string) => shade(distinct.indexOf(+value), distinct.length);
    const entries = distinct.map((at) => ({ label: formatNumber(at, digits), fill: fill(at) }));
    return { fill, entries, note: "Darker is higher." };
  }
  // A value that most units share, such as 0, would otherwise take up most of the steps.
  const cuts = RAMP.map((_, i) => distinct[Math.floor((i * distinct.length) / RAMP.length)] ?? 0);
  const digits = digitsToTell(cuts);
  const breaks = cuts.slice(1).map((cut) => Number(cut.toPrecision(digits)));
  const show = (i: number) => formatNumber(breaks[i], digits);
  const label = (i: number) => {
    if (i === 0) return `Under ${show(0)}`;
    return i === breaks.length ? `${show(i - 1)} or more` : `${show(i - 1)} to ${show(i)}`;
  };
  return {
    fill: (value) => shade(breaks.filter((at) => at <= +value).length, RAMP.length),
    entries: RAMP.map((fill, i) => ({ label: label(i), fill })),
    note: "Darker is higher. The steps follow the spread of the values, so they are uneven.",
  };
}
