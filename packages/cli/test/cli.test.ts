import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { configJsonSchema } from "../src/config-schema.js";
import { showProgress } from "../src/progress.js";

const BIN = fileURLToPath(new URL("../bin/foretide.js", import.meta.url));
const PLUGIN = fileURLToPath(new URL("../../../examples/plugin", import.meta.url));
const FILES = [
  "backtest.csv",
  "features.csv",
  "forecast.csv",
  "leaderboard.csv",
  "model.foretide",
  "report.html",
  "summary.json",
];
const cwd = mkdtempSync(join(tmpdir(), "foretide-cli-"));
const read = (path) => readFileSync(join(cwd, path), "utf8");
const write = (path, text) => writeFileSync(join(cwd, path), text);
const foretide = (line, env = {}) =>
  spawnSync(process.execPath, [BIN, ...line.split(" ")], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });

const day = (t) => new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10);
const IDS = ["007", "=1+1", "<b>x</b>"];
const JOB = "forecast sales.csv --horizon 3 --target units --future future.csv --preset fast";
let first = { status: -1, stdout: "" };

beforeAll(() => {
  const rows = (from, to, cell) =>
    IDS.flatMap((id, s) =>
      Array.from({ length: to - from }, (_, at) => `${id},${day(from + at)},${cell(from + at, s)}`),
    ).join("\n");
  const sale = (t, s) =>
    `${t % 5 === 0 ? 1 : 2},${(s + 1) * (20 + (t % 7) + (t % 5 === 0 ? 9 : 0) + Math.sin(t * t))}`;
  write("sales.csv", `shop,day,price,units\n${rows(0, 100, sale)}`);
  write("later.csv", `shop,day,price,units\n${rows(100, 103, sale)}`);
  write("future.csv", `shop,day,price\n${rows(100, 103, (t) => (t % 5 === 0 ? 1 : 2))}`);
  first = foretide(`${JOB} --out out`);
});
afterAll(() => rmSync(cwd, { recursive: true }));

test("forecast writes every file and says what it inferred", () => {
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(
    /3 series, daily, season 7.*id +shop +\(inferred\).*known +price.*better than/s,
  );
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(FILES);
  expect(read("out/forecast.csv")).toMatch(/^shop,day,forecast,q0.1,q0.5,q0.9\n/);
  expect(read("out/backtest.csv")).toMatch(/^shop,day,stage,cutoff,model,actual,forecast\n/);
  expect(JSON.parse(read("out/summary.json"))).toMatchObject({
    series: 3,
    rows: 300,
    frequency: "daily",
    horizon: 3,
    metric: "MASE",
    options: { known: ["price"] },
  });
});

test("users' text stays text", () => {
  expect(read("out/forecast.csv")).toMatch(/^'=1\+1,2024-04-10,/m);
  expect(read("out/forecast.csv")).toMatch(/^007,2024-04-10,/m);
  expect(read("out/report.html")).toContain("&#60;b&#62;x");
  expect(read("out/report.html")).not.toContain("<b>x");
});

test("predict reproduces forecast.csv, in any time zone", () => {
  expect(
    foretide("predict out/model.foretide sales.csv --future future.csv --out again", {
      TZ: "Pacific/Kiritimati",
      LC_ALL: "tr_TR.UTF-8",
    }).status,
  ).toBe(0);
  expect(read("again/forecast.csv")).toBe(read("out/forecast.csv"));
});

test("the resolved options, as a config file, repeat the run", () => {
  write("config.json", JSON.stringify(JSON.parse(read("out/summary.json")).options));
  const { stdout } = foretide(
    "forecast sales.csv --config config.json --threads 1 --out repeat --json",
    { TZ: "America/St_Johns" },
  );
  expect(JSON.parse(stdout)).toEqual(JSON.parse(read("repeat/summary.json")));
  expect(read("repeat/forecast.csv")).toBe(read("out/forecast.csv"));
});

test("evaluate joins the forecast back to the input's ids", () => {
  const { scores } = JSON.parse(
    foretide("evaluate out/forecast.csv later.csv --target units --by shop --metric WAPE --json")
      .stdout,
  );
  expect(scores.map(({ shop }) => shop).sort()).toEqual(IDS.toSorted());
  for (const { WAPE } of scores) expect(WAPE).toBeLessThan(0.1);
});

test("inspect describes the file, and lists the future rows", () => {
  expect(JSON.parse(foretide("inspect sales.csv --target units --json").stdout)).toMatchObject({
    id: ["shop"],
    start: "2024-01-01",
    end: "2024-04-09",
    season: 7,
  });
  expect(foretide("inspect sales.csv --target units --known price --future-rows 1").stdout).toMatch(
    /^shop,day,price\n(.*,2024-04-10,\n){3}$/,
  );
});

test("a plugin joins the leaderboard, is saved, and is asked for by name", () => {
  expect(
    foretide(`${JOB} --plugin ${PLUGIN} --models drift --metric Shortfall --out plugged`).status,
  ).toBe(0);
  expect(read("plugged/leaderboard.csv")).toMatch(/,drift,seasons \d,true,/);
  const predict = "predict plugged/model.foretide sales.csv --future future.csv --out again";
  expect(foretide(predict)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"foretide-example-plugin"'),
  });
  expect(foretide(`${predict} --plugin ${PLUGIN}/index.js`).status).toBe(0);
  expect(read("again/forecast.csv")).toBe(read("plugged/forecast.csv"));
});

test.each([
  ["forecast sales.csv", /--horizon/],
  ["forecast sales.csv --horizon soon", /must be a number/],
  ["forecast sales.csv --horizon 3 --colour", /unknown option/],
  ["forecast absent.csv --horizon 3", /Cannot read absent.csv/],
  ["forecast sales.csv --horizon 3", /"price", "units".*--target/],
  ["forecast sales.csv --horizon 3 --target shop", /line \d+, column "shop"/],
  [`${JOB} --horizon 4`, /"007" at 2024-04-13/],
  [`${JOB} --metric MEA`, /MEA.*MAE/],
  [`${JOB} --plugin no-such-plugin`, /Cannot load the plugin no-such-plugin/],
  ["forecast out/forecast.csv --horizon 1", /would be replaced/],
  ["predict sales.csv sales.csv", /not a Foretide model/],
])("%s exits 2 with a message, and earlier output survives", (line, message) => {
  const before = FILES.map((name) => read(`out/${name}`));
  const { status, stderr } = foretide(`${line} --out out`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(FILES.map((name) => read(`out/${name}`))).toEqual(before);
});

test("the workflow writes the usual files, stpredict's reports and a map", () => {
  const square = (at) => ({
    type: "Polygon",
    coordinates: [
      [
        [at, 0],
        [at + 1, 0],
        [at + 1, 1],
        [at, 0],
      ],
    ],
  });
  const features = IDS.map((name, at) => ({
    type: "Feature",
    properties: { name },
    geometry: square(at),
  }));
  write("shops.json", JSON.stringify({ type: "FeatureCollection", features }));
  write(
    "flow.json",
    JSON.stringify({
      workflow: { models: [{ gbm: { nEstimators: [5, 20] } }], instanceTestingSize: 10 },
    }),
  );
  const job =
    "forecast sales.csv --horizon 2 --target units --known price --scenario max --thresholds 50 --history 2 --map shops.json";
  expect(foretide(`${job} --config flow.json --out flow`).status).toBe(0);
  expect(readdirSync(join(cwd, "flow"))).toEqual(
    expect.arrayContaining([...FILES, "map.html", "prediction", "performance"]),
  );
  expect(read("flow/forecast.csv")).toMatch(/^shop,day,forecast,class under 50,class 50 or more\n/);
  expect(read("flow/leaderboard.csv")).toContain("nEstimators 20");
  write("flow.json", JSON.stringify(JSON.parse(read("flow/summary.json")).options));
  expect(foretide("forecast sales.csv --config flow.json --out again").status).toBe(0);
  expect(read("again/forecast.csv")).toBe(read("flow/forecast.csv"));
});

test("prepare writes the reshaped table and its historical tables", () => {
  write(
    "daily.csv",
    `town,day,sold\n${Array.from({ length: 22 }, (_, t) => `a,${day(t)},${t}`).join("\n")}`,
  );
  expect(
    foretide(
      "prepare daily.csv --temporal-scale weekly --aggregation sum --horizon 1 --history 2 --out ready",
    ).status,
  ).toBe(0);
  expect(read("ready/prepared.csv")).toBe(
    "town,day,sold\na,2024-01-01,21\na,2024-01-08,70\na,2024-01-15,119\n",
  );
  expect(read("ready/historical_data h=2.csv")).toMatch(
    /^spatial id,temporal id,Target.*,sold t-1,sold t\na,2024-01-08,119,(119,)?21,70\n/,
  );
});

test("the published schema is that of the configuration", async () => {
  const published = JSON.parse(
    readFileSync(new URL("../config.schema.json", import.meta.url), "utf8"),
  );
  expect(published, "Run: npm run schema").toEqual(JSON.parse(JSON.stringify(configJsonSchema())));
});

test("an interrupt ends the search and writes nothing", async () => {
  write(
    "endless.mjs",
    `import { defineModel } from ${JSON.stringify(new URL("../../models/dist/index.js", import.meta.url).href)};
    import { setTimeout } from "node:timers/promises";
    export default { models: [defineModel({ name: "endless", fit: (_, __, { signal }) => setTimeout(1e9, null, { signal }) })()] };`,
  );
  const child = spawn(
    process.execPath,
    [BIN, ...`${JOB} --plugin endless.mjs --out stopped`.split(" ")],
    { cwd },
  );
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
  expect(readdirSync(cwd)).not.toContain("stopped");
});

test("a terminal gets a bar that fits its width", () => {
  const written = [];
  const progress = showProgress(
    { isTTY: true, columns: 41, write: (text) => written.push(text) },
    "xterm",
  );
  progress.update({ stage: "search", fraction: 0.5, message: "gbm on validation window 1 of 3" });
  progress.close();
  expect(written).toEqual([
    `\r\x1b[K${"█".repeat(12)}${"░".repeat(12)}  50%  0s  gbm o`,
    "\r\x1b[K",
  ]);
});
