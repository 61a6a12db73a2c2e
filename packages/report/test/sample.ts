import type { ReportCandidate, ReportData, ReportSeries, ReportTime } from "@foretide/forecast";

export function range<T>(length: number, at: (i: number) => T): T[] {
  return Array.from({ length }, (_, i) => at(i));
}

export const month = (i: number) => new Date(Date.UTC(2020, i)).toISOString().slice(0, 10);

export function candidate(model: string, rest: Partial<ReportCandidate> = {}): ReportCandidate {
  const usual = { settings: "", winner: false, validation: 1, windows: 3, test: null };
  return { model, ...usual, seconds: 1, error: null, ...rest };
}

/** Forecasts the last value, with bounds a tenth of it either side. */
export function series(
  values: readonly (number | null)[],
  { horizon = 3, time = month }: { horizon?: number; time?: (i: number) => ReportTime } = {},
): ReportSeries {
  const last = values.findLast((value) => value !== null) ?? 0;
  const flat = (offset: number) => range(horizon, () => last + offset * Math.abs(last));
  const times = range(values.length, time);
  return {
    label: "North",
    history: { times, values },
    test: values.length > horizon ? { times: times.slice(-horizon), values: flat(0) } : null,
    forecast: {
      times: range(horizon, (i) => time(values.length + i)),
      values: flat(0),
      quantiles: [flat(-0.1), flat(0), flat(0.1)],
    },
  };
}

export function sample(rest: Partial<ReportData> = {}): ReportData {
  return {
    source: "sales.csv",
    target: "units",
    seriesCount: 1,
    rowCount: 1200,
    frequency: "monthly",
    season: 12,
    horizon: 3,
    metric: "MASE",
    higherIsBetter: false,
    winner: "gbm",
    verdict: { beatsNaive: true, text: "Its error was a third lower." },
    validationWindows: 3,
    leaderboard: [
      candidate("gbm", { settings: "deep", winner: true, validation: 0.7, test: 0.8 }),
      candidate("gbm", { settings: "shallow", validation: 0.9 }),
      candidate("naive", { validation: 1.1, test: 1.2 }),
      candidate("knn", { validation: 1.5, windows: 1 }),
      candidate("arima", { validation: null, windows: 0, error: "Too short." }),
    ],
    errorsByStep: [
      { model: "gbm", scores: [0.7, 0.8, 0.9] },
      { model: "naive", scores: [1.1, null, 1.3] },
    ],
    coverage: { nominal: 0.8, measured: 0.75 },
    quantiles: [0.1, 0.5, 0.9],
    series: [series([10, 30, 20, 40, 50, 100])],
    features: [{ feature: "lag 1", relevance: 0.9, selected: true }],
    columns: [{ name: "units", role: "target", inferred: true }],
    warnings: [
      { code: "ZEROS", message: "Many zeros.", repair: false },
      { code: "GAPS", message: "Two gaps were filled.", repair: true },
    ],
    ...rest,
  };
}

export function decode(markup: string): string {
  return markup.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
}

export function textOf(markup: string): string {
  return decode(markup.replace(/<\/?bdi>/g, "").replace(/<[^>]*>/g, " ")).replace(/\s+/g, " ");
}

export function sectionOf(page: string, id: string): string {
  return new RegExp(`<section id="${id}">.*?</section>`, "s").exec(page)?.[0] ?? "";
}
