import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { TimeSeriesDataset } from "@foretide/models/deep";
import { Table } from "@foretide/preprocess";
import { processedSamples, renderSamples } from "@foretide/report";
import { afterAll, expect, test } from "vitest";
import { open } from "../../report/test/browser.js";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "foretide-eda-"));
const read = (path) => readFileSync(join(cwd, path), "utf8");
const eda = (line) =>
  spawnSync(process.execPath, [BIN, "eda", ...line.split(" ")], { cwd, encoding: "utf8" });
afterAll(() => rmSync(cwd, { recursive: true }));

// Each shop's running total grows by twice the day's visits. The last row is for the future.
const lines = ["shop;t;sold;visits"];
for (const [shop, steps] of [
  ["a", 40],
  ["b", 40],
  ["c", 2],
]) {
  for (let t = 0, sold = 0; t < steps; t++) {
    const visits = ((t * t * 31 + t * 17) % 23) + 1;
    sold += 2 * visits;
    lines.push([shop, t, sold, visits].join(";"));
  }
  lines.push(`${shop};${steps};;5`);
}
writeFileSync(join(cwd, "shops.csv"), lines.join("\n"));

test("it needs no horizon, and points out running totals", () => {
  const { status, stdout } = eda("shops.csv --target sold --known visits");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^82 values, 3 series.*Short +1 series under.*--cumulative/s);
  expect(read("foretide-eda/series.csv")).toMatch(/^shop,start,end,length,gaps.*\na,0,39,40,0,/);
});

test("it writes the table, the summary and a report with the networks' windows", async (context) => {
  const { stdout } = eda(
    "shops.csv --target sold --cumulative sold --time-lags -2,0 --horizon 3 --season 1 --out own --json",
  );
  const summary = JSON.parse(stdout);
  expect(summary).toEqual(JSON.parse(read("own/summary.json")));
  expect(summary.covariates).toMatchObject([
    { name: "visits", matters: true, best: { lag: 0, pearson: expect.closeTo(1, 9) } },
  ]);
  expect(summary.exclusions.at(-1).message).toBe(
    "No window is plotted for 1 of 3 samples: they are too short.",
  );
  expect(read("own/correlations.csv")).toMatch(
    /\na,visits,-2,.*\nc,visits,0,,,,,,,,short series\n$/s,
  );
  const page = await open(context, read("own/report.html"));
  expect(await page.locator("[name=window] option").allTextContents()).toEqual([
    "a, from 37",
    "b, from 37",
  ]);
  expect(await page.locator("#windows h3").allTextContents()).toEqual([
    "sold, in its own units",
    "Mask",
    "sold",
    "visits",
    "relative_time_idx",
  ]);
});

test.each([
  ["--ids z", /no series "z". Choose from "a"/],
  ["--horizon 0", /horizon must be 1 or more/],
  ["--time-lags x", /must be a number/],
])("%s is refused, and nothing is written", (flags, message) => {
  const { status, stderr } = eda(`shops.csv --target sold --out refused ${flags}`);
  expect([status === 0, existsSync(join(cwd, "refused"))]).toEqual([false, false]);
  expect(stderr).toMatch(message);
});

test("a dataset's own windows are plotted as it cuts them", async (context) => {
  const table = Table.fromColumns({
    shop: ["a", "a", "a"],
    t: [0, 1, 2],
    y: [2, 4, 6],
    price: [7, 8, 9],
  });
  const dataset = await TimeSeriesDataset.fromTable(table, {
    ...{ timeIdx: "t", target: "y", groupIds: ["shop"], staticCategoricals: ["shop"] },
    ...{
      timeVaryingUnknownReals: ["y"],
      timeVaryingKnownReals: ["price"],
      scalers: { price: null },
    },
    ...{
      maxEncoderLength: 3,
      minEncoderLength: 2,
      maxPredictionLength: 1,
      scaling: "mean",
      predictMode: true,
      addEncoderLength: false,
    },
  });
  const windows = processedSamples(dataset);
  const [
    {
      targets: [{ scale }],
    },
  ] = windows;
  expect(windows).toEqual([
    {
      ...{
        label: "a",
        origin: 2,
        history: 3,
        mask: [0, 1, 1, 1],
        statics: [{ name: "shop", value: "a" }],
      },
      targets: [{ name: "y", center: 0, scale, values: [null, 2, 4, 6] }],
      inputs: [
        { name: "y", values: [null, Math.fround(2 / scale), Math.fround(4 / scale), null] },
        { name: "price", values: [null, 7, 8, 9] },
      ],
    },
  ]);
  const page = await open(context, await renderSamples(windows));
  await page
    .locator("[data-line] svg")
    .last()
    .hover({ position: { x: 440, y: 50 } });
  expect(await page.locator(".reading").allTextContents()).toEqual(
    ["6", "1", "no value", "9"].map((value) => `Step 1: ${value}`),
  );
});
