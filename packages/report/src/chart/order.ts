import type { ReportTime } from "@foretide/forecast";

const NATURAL = new Intl.Collator("en-US", { numeric: true });

/** Orders numbers by size, and text with its digits read as numbers: "2020/9" before "2020/10". */
export function compareLabels(a: ReportTime, b: ReportTime): number {
  return Number(a) - Number(b) || NATURAL.compare(String(a), String(b));
}

/** Each label once, in order. */
export function sortedLabels<Label extends ReportTime>(labels: readonly Label[]): Label[] {
  return [...new Set(labels)].sort(compareLabels);
}

function fields(time: ReportTime): string[] {
  return String(time).split(/(?<=\d)[-/ :T](?=\d)/);
}

/** Below 0 if `time` is before the period that `bound` names, 0 inside it: "2020-03" is all March. */
export function compareToPeriod(time: ReportTime, bound: ReportTime): number {
  const own = fields(time);
  const orders = fields(bound).map((field, i) => {
    // A date without a clock is at midnight.
    const mine = own[i] ?? "0";
    return Number(mine) === Number(field) ? 0 : compareLabels(mine, field);
  });
  return orders.find((order) => order !== 0) ?? 0;
}

/** A Date as text, in UTC and without a zone or the zeros after its seconds. */
export function dateLabel(date: Date): string {
  return date.toISOString().replace(/(?:\.000)?Z$/, "");
}
