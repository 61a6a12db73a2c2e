import { type Calendar, native } from "@foretide/core-native";

/** How times are written, such as "YYYY/MM/DD hh". Undefined stands for plain ISO 8601. */
export type Pattern = string | undefined;

const DATES = ["YYYY/MM/DD", "YYYY-MM-DD", "DD/MM/YYYY", "MM/DD/YYYY", "DD.MM.YYYY", "YYYYMMDD"];
const CLOCKS = ["", " hh", " hh:mm", " hh:mm:ss", "Thh", "Thh:mm", "Thh:mm:ss"];
const PATTERNS = [
  ...DATES.flatMap((date) => CLOCKS.map((clock) => date + clock)),
  ...["YYYY/MM", "YYYY-MM", "YYYYMM", "YYYYQq", "YYYY-Qq", "YYYY Qq", "Qq YYYY"],
];
/** Where each field lies in an ISO time. */
const FIELDS: Readonly<Record<string, number>> = { YYYY: 0, MM: 5, DD: 8, hh: 11, mm: 14, ss: 17 };

function write(iso: string, pattern: string): string {
  return pattern.replace(/YYYY|MM|DD|hh|mm|ss|q/g, (field) => {
    if (field === "q") return String(Math.ceil(Number(iso.slice(5, 7)) / 3));
    const start = FIELDS[field] ?? 0;
    return iso.slice(start, start + field.length) || "00";
  });
}

export function writeTicks(
  calendar: Calendar,
  ticks: ArrayLike<number>,
  pattern: Pattern,
): string[] {
  const labels = native.labelTicks(JSON.stringify(calendar), Float64Array.from(ticks));
  return pattern === undefined ? labels : labels.map((iso) => write(iso, pattern));
}

/** The pattern that writes these ticks as these labels. */
export function findPattern(
  calendar: Calendar,
  ticks: ArrayLike<number>,
  labels: readonly string[],
): Pattern {
  if (calendar.clock === "integer") return undefined;
  const isos = writeTicks(calendar, ticks, undefined);
  return PATTERNS.find((pattern) => isos.every((iso, at) => write(iso, pattern) === labels[at]));
}

/** A pattern without the fields that are finer than a calendar's step. */
export function shortenPattern(pattern: Pattern, { clock, step }: Calendar): Pattern {
  if (clock === "month" && step === 12) return "YYYY";
  if (clock === "month") return /^YYYY[/-]?MM/.exec(pattern ?? "")?.[0] ?? "YYYY-MM";
  if (clock === "day") return pattern?.replace(/[ T]hh.*/, "");
  // An hour without its minutes is stpredict's form, which other readers of dates do not know.
  return pattern?.replace(step >= 3_600_000 && pattern.startsWith("YYYY/") ? /:mm.*/ : /:ss/, "");
}
