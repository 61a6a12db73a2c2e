import { createHash } from "node:crypto";
import type { ReportData } from "@foretide/forecast";
import { afterEach, describe, expect, it, vi } from "vitest";
import { renderReport } from "../src/index.js";
import { COLOR } from "../src/page/palette.js";
import { candidate, range, sample, sectionOf, series, textOf } from "./sample.js";

const text = async (rest: Partial<ReportData> = {}) => textOf(await renderReport(sample(rest)));

/** The first chart of the forecasts. */
async function chart(rest: Partial<ReportData>): Promise<string> {
  const forecasts = sectionOf(await renderReport(sample(rest)), "forecasts");
  return /role="img".*?<\/svg>/s.exec(forecasts)?.[0] ?? "";
}

/** The unbroken pieces of the first line in a colour, as [x, y] pixels. */
function pieces(svg: string, color: string): number[][][] {
  const path = new RegExp(`<path d="M([^"]*)" stroke="${color}"`).exec(svg)?.[1] ?? "";
  return path
    .split("M")
    .map((piece) => piece.split("L").map((point) => point.split(",").map(Number.parseFloat)));
}

afterEach(() => vi.unstubAllEnvs());

describe("the page", () => {
  it("has its sections in reading order", async () => {
    const page = await renderReport(sample());
    expect([...page.matchAll(/<section id="(\w+)"/g)].map(([, id]) => id).join(" ")).toBe(
      "forecasts leaderboard errors features warnings columns method",
    );
  });

  it("shows an ensemble's members with their drivers, and a hierarchy's levels", async () => {
    const page = await renderReport(
      sample({
        members: [
          {
            model: "ets",
            settings: "",
            weight: 0.75,
            drivers: [{ driver: "season 12", measure: "importance", value: 0.6 }],
            forms: [{ form: "ETS(M,N,M)", series: 2 }],
          },
        ],
        hierarchy: {
          method: "bottom-up",
          levels: [{ level: "zone", series: 8, unreconciled: 1.25, reconciled: 0.875 }],
        },
      }),
    );
    expect(textOf(sectionOf(page, "members"))).toMatch(/ets.*75%.*season 12.*60%.*ETS\(M,N,M\)/s);
    expect(textOf(sectionOf(page, "hierarchy"))).toMatch(/bottom-up.*zone.*8.*1\.25.*0\.875/s);
  });

  it("loads nothing, and its policy allows exactly its own styles", async () => {
    const page = await renderReport(sample());
    expect(page).not.toMatch(/<script|<link|<img|https?:|url\(|@import| (?:href|src|style)=/);
    const css = /<style>(.*)<\/style>/s.exec(page)?.[1] ?? "";
    const hash = createHash("sha256").update(css).digest("base64");
    expect(page).toContain(`default-src 'none'; style-src 'sha256-${hash}'`);
  });

  it("opens with the verdict and the winner's test score beside the naive one", async () => {
    expect(await text()).toMatch(
      /Better than a naive forecast .* gbm 0\.800 .* naive 1\.200 .* 75% .* 80% .* 3 steps monthly/,
    );
    expect(await text({ verdict: { beatsNaive: false, text: "" } })).toContain("No better than");
  });

  it("says when the charts are a sample", async () => {
    expect(await text({ seriesCount: 3049 })).toContain("sample of 1 of the 3,049 series");
    expect(await text()).not.toContain("sample");
  });

  it("shows each model once, and folds the other candidates away", async () => {
    const board = sectionOf(await renderReport(sample()), "leaderboard");
    const [front, folded] = board.split("<details>").map(textOf);
    expect(front).not.toContain("shallow");
    expect(folded).toContain("shallow");
    expect(front).toMatch(/knn dropped early .* 1 of 3 windows \(1\.500\)/);
    expect(front).toMatch(/arima failed .* Too short\./);
  });

  it("does not let a partial score stand for a model that has a full one", async () => {
    const leaderboard = [
      candidate("ets", { settings: "lucky", validation: 0.1, windows: 1 }),
      candidate("ets", { settings: "steady" }),
    ];
    const board = sectionOf(await renderReport(sample({ leaderboard })), "leaderboard");
    expect(board.split("<details>")[0]).toMatch(/steady/);
  });

  it("separates repairs from other warnings", async () => {
    expect(await text()).toMatch(/What was repaired Two gaps.* Worth a look Many zeros/);
  });

  it("explains MASE only when it is the metric", async () => {
    expect(await text()).toContain("one season (12 steps) earlier");
    expect(await text({ season: 1 })).toContain("repeating the previous value");
    expect(await text({ metric: "R2", higherIsBetter: true })).not.toMatch(/MASE|lower is better/);
  });

  it("claims no test when there was none", async () => {
    const page = await text({
      verdict: { beatsNaive: null, text: "Too short to test." },
      leaderboard: [candidate("gbm", { winner: true, validation: null, windows: 0 })],
      validationWindows: 0,
      series: [series([5])],
      source: null,
      coverage: null,
      errorsByStep: [],
      features: [],
      warnings: [],
    });
    expect(page).not.toMatch(/Test forecast|Errors by step|Set aside|features that|null|NaN/);
    expect(page).toContain("Nothing needed repair");
  });
});

describe("fan charts", () => {
  it("gives the numbers as a text alternative", async () => {
    expect(await chart({})).toContain(
      "Last actual value, for Jun 2020: 100. Forecast for Jul 2020: 100 (80% range 90 to 110).",
    );
  });

  it("breaks the history at a gap", async () => {
    const svg = await chart({ series: [series([1, 2, null, null, 3, 4, 5])] });
    expect(pieces(svg, COLOR.slate).map((piece) => piece.length)).toEqual([2, 3]);
  });

  it("lays the test forecast over the last actuals, and the forecast after them", async () => {
    const svg = await chart({});
    const line = (color: string) => pieces(svg, color).flat();
    const xs = (color: string) => line(color).map(([x]) => x);
    expect(xs(COLOR.orange)).toEqual(xs(COLOR.slate).slice(-3));
    const [lastX = 0, lastY] = line(COLOR.slate).at(-1) ?? [];
    expect(xs(COLOR.blue)[0]).toBeGreaterThan(lastX);
    expect(line(COLOR.blue).map(([, y]) => y)).toEqual([lastY, lastY, lastY]);
  });

  it("shows a lone value as a dot, and a one-step range as a bar", async () => {
    const svg = await chart({ horizon: 1, series: [series([5], { horizon: 1 })] });
    expect(svg.match(/stroke-linecap="round"/g)).toHaveLength(2);
    const corners = /<path d="M([^"]*)Z" fill="#b9d5ec"/.exec(svg)?.[1]?.split("L");
    expect(new Set(corners).size).toBe(4);
  });

  it.each([
    ["zero", [0, 0, 0, 0]],
    ["constant", [-7, -7, -7, -7]],
    ["tiny", [1e-300, 3e-300, 2e-300]],
    ["huge", [-1.5e308, 1.5e308, 1e308]],
    ["missing", [null, null]],
  ])("keeps %s values inside the chart", async (_, values) => {
    const svg = await chart({ series: [series(values)] });
    expect(svg).not.toMatch(/NaN|Infinity|∞|undefined/);
    for (const [, y] of pieces(svg, COLOR.blue).flat()) {
      expect(y).toBeGreaterThanOrEqual(0);
      expect(y).toBeLessThanOrEqual(290);
    }
  });

  it("writes years without a thousands separator", async () => {
    const svg = await chart({ series: [series([1, 2, 3], { time: (i) => 2018 + i })] });
    expect(svg).toContain(">2019<");
    expect(svg).not.toContain("2,019");
  });

  it("shows the clock as written, in any time zone", async () => {
    const time = (i: number) => `2024-03-10T0${i}:00:00+05:30`;
    const data = { series: [series([1, 2], { time })] };
    vi.stubEnv("TZ", "America/New_York");
    const svg = await chart(data);
    // New York's clocks skipped this hour.
    expect(svg).toContain("Forecast for 02:00 on 10 Mar 2024");
    vi.stubEnv("TZ", "Pacific/Kiritimati");
    expect(await chart(data)).toBe(svg);
  });

  it("stays under a megabyte with 24 series, 720 steps and 99 quantiles", async () => {
    const quantiles = range(99, (i) => (i + 1) / 100);
    const one = series(range(400, Math.sin), { horizon: 720, time: (i) => i });
    const values = range(720, Math.cos);
    const fan = quantiles.map((level) => values.map((value) => value + level - 0.5));
    const full = {
      ...one,
      test: { times: range(720, (i) => i - 320), values },
      forecast: { ...one.forecast, values, quantiles: fan },
    };
    const data = sample({ horizon: 720, quantiles, series: range(24, () => full) });
    expect(Buffer.byteLength(await renderReport(data))).toBeLessThan(1e6);
  });
});
