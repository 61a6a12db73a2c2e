import type { ReportTime } from "@foretide/forecast";

/** A date and clock time as written. No offset is applied, so the host's zone cannot move it. */
export interface Moment {
  readonly year: number;
  /** 0 to 11. */
  readonly month: number;
  readonly day: number;
  /** "HH:MM", with seconds and their fraction only when they are not zero. */
  readonly clock: string;
  /** Seconds from the start of 1970 to this clock time. */
  readonly seconds: number;
}

export type Precision = "year" | "month" | "day" | "clock";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const ISO = /^(\d{4})-(0[1-9]|1[0-2])-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?/;

function parse(time: ReportTime): Moment | null {
  const match = typeof time === "string" ? ISO.exec(time) : null;
  if (!match) return null;
  const [hour = "00", minute = "00", second = "00"] = match.slice(4);
  const [year, month, day] = [Number(match[1]), Number(match[2]) - 1, Number(match[3])];
  const midnight = new Date(0).setUTCFullYear(year, month, day) / 1000;
  const tail = Number(second) === 0 ? "" : `:${second.replace(/\.0+$/, "")}`;
  const seconds = midnight + Number(hour) * 3600 + Number(minute) * 60 + Number(second);
  return { year, month, day, clock: `${hour}:${minute}${tail}`, seconds };
}

/** Null unless every time is a date. */
export function parseMoments(times: readonly ReportTime[]): Moment[] | null {
  const moments = times.map(parse);
  return moments.every((moment) => moment !== null) ? moments : null;
}

/** How much of each date carries information: monthly data needs no day. */
export function precisionOf(moments: readonly Moment[]): Precision {
  if (moments.some(({ clock }) => clock !== "00:00")) return "clock";
  const months = new Set(moments.map(({ year, month }) => year * 12 + month));
  const onEdge = moments.every(({ day }) => day === 1) || moments.every(({ day }) => day >= 28);
  if (moments.length < 2 || months.size < moments.length || !onEdge) return "day";
  return moments.every(({ month }) => month === moments[0]?.month) ? "year" : "month";
}

/** A label in two parts: the detail, such as "14:00", and its context, such as "5 Mar 2024". */
export function momentParts(moment: Moment, precision: Precision): [string, string] {
  const { year, day, clock } = moment;
  const month = MONTHS[moment.month] ?? "";
  if (precision === "year") return [String(year), ""];
  if (precision === "month") return [month, String(year)];
  if (precision === "day") return [`${day} ${month}`, String(year)];
  return [clock, `${day} ${month} ${year}`];
}

/** Each time in full: "Mar 2024", "14:00 on 5 Mar 2024", or an integer as it is. */
export function formatTimes(times: readonly ReportTime[]): string[] {
  const moments = parseMoments(times);
  if (!moments) return times.map(String);
  const precision = precisionOf(moments);
  const joint = precision === "clock" ? " on " : " ";
  return moments.map((moment) => momentParts(moment, precision).join(joint).trim());
}
