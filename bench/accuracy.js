// Runs the command on public benchmarks, with no options but roles and horizon, and scores it here.
// Usage: npm run bench:accuracy -- DATA_DIR [--preset fast|balanced|best|none] [--peers] [--peer NAME]
//   [--autogluon-seconds N]

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { evaluate } from "@foretide/forecast";
import { MAE, MASE } from "@foretide/metrics";
import { readTable, toPanel } from "@foretide/preprocess";
import { runCommand } from "./measure.js";
import { runPeer } from "./python.js";

/** `baseline` is the published score of seasonal naive or, on Stallion, of naive. `goal` is the score to reach. */
const SETS = [
  {
    name: "M4 hourly",
    train: "m4_hourly_train.csv.gz",
    test: "m4_hourly_test.csv",
    roles: ["series", "t", "value"],
    horizon: 48,
    season: 24,
    longSeason: 168,
    baseline: 1.193,
    goal: 0.893,
  },
  {
    name: "Tourism monthly",
    train: "tourism_monthly_train.csv.gz",
    test: "tourism_monthly_test.csv",
    roles: ["series", "date", "value"],
    horizon: 24,
    season: 12,
    baseline: 1.631,
    goal: 1.46,
  },
  {
    name: "Tourism quarterly",
    train: "tourism_quarterly_train.csv",
    test: "tourism_quarterly_test.csv",
    roles: ["series", "date", "value"],
    horizon: 8,
    season: 4,
    baseline: 1.699,
    goal: 1.55,
  },
  {
    name: "Stallion",
    train: "stallion.parquet",
    roles: ["agency,sku", "date", "volume"],
    horizon: 6,
    season: 12,
    baseline: 293.0,
    goal: 254.6,
  },
];

/** Each peer's Python environment. */
const PEERS = { statsforecast: "accuracy", mlforecast: "accuracy", autogluon: "autogluon" };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    preset: { type: "string", multiple: true, default: ["balanced", "fast"] },
    peers: { type: "boolean" },
    peer: { type: "string", multiple: true },
    "autogluon-seconds": { type: "string", default: "120" },
  },
});
if (positionals.length !== 1) {
  console.error(
    `Give the folder that holds ${SETS.flatMap(({ train, test }) => [train, test ?? []].flat()).join(", ")}.`,
  );
  process.exit(2);
}
const inData = (file) => resolve(process.env.INIT_CWD ?? ".", positionals[0], file);

function runForetide({ train, roles: [id, time, target], horizon }, preset, out) {
  const flags = Object.entries({ id, time, target, horizon, preset, out }).map(
    ([name, value]) => `--${name}=${value}`,
  );
  const { seconds, bytes } = runCommand("forecast", inData(train), ...flags);
  return { seconds, megabytes: bytes / 2 ** 20 };
}

async function scoreOnTestFile({ train, test, season }, out) {
  const [forecast, actuals, history] = await Promise.all(
    [join(out, "forecast.csv"), inData(test), inData(train)].map((path) => readTable(path)),
  );
  const [scores] = (await evaluate(forecast, actuals, { history, season })).scores.toRows();
  return { metric: "MASE", score: scores.MASE, coverage: scores.IntervalCoverage };
}

async function scoreTestStage(summary, out) {
  const rows = (await readTable(join(out, "backtest.csv"))).toRows();
  const tested = rows.filter(({ stage, model }) => stage === "test" && model === summary.winner);
  const score = new MAE().score(
    tested.map((row) => row.forecast),
    tested.map((row) => row.actual),
  );
  return { metric: "MAE", score, coverage: summary.coverage.measured };
}

async function scoreForetide(set, preset, out) {
  const cost = runForetide(set, preset, out);
  const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  const scores = await (set.test ? scoreOnTestFile(set, out) : scoreTestStage(summary, out));
  if (preset !== "fast" && scores.score > set.goal) process.exitCode = 1;
  const { model, settings } = summary.leaderboard.find(({ winner }) => winner);
  return { ...cost, ...scores, model: model === "ensemble" ? settings : model };
}

/** The peers get each series' target, and are timed from there: reading and imports are free. */
async function scorePeer({ train, test, roles, horizon, season, longSeason }, peer, out) {
  const [id, time, target] = roles;
  const read = async (file) =>
    toPanel(await readTable(inData(file)), { id: id.split(","), time, target });
  const whole = await read(train);
  const { training, actual } = test
    ? { training: whole, actual: (await read(test)).target }
    : whole.holdOut(horizon);
  const history = [...training.starts.keys()].map((series) => [...training.values(series)]);
  writeFileSync(join(out, "series.json"), JSON.stringify(history));
  const metric = test ? new MASE() : new MAE();
  const task = {
    peer,
    file: "series.json",
    horizon,
    seasons: [season, longSeason ?? []].flat(),
    ...(peer === "autogluon" && {
      metric: metric.name,
      limit: Number(values["autogluon-seconds"]),
    }),
  };
  const { values: forecast, bounds, ...rest } = runPeer("accuracy.py", task, out, PEERS[peer]);
  const shaped = (data) => ({ data: Float64Array.from(data), shape: [history.length, horizon] });
  const [low, high] = bounds;
  const held = low && actual.filter((value, cell) => low[cell] <= value && value <= high[cell]);
  return {
    ...rest,
    metric: metric.name,
    score: metric.score(shaped(forecast), shaped(actual), { history, season }),
    coverage: held && held.length / actual.length,
  };
}

const peers = values.peer ?? (values.peers ? Object.keys(PEERS) : []);
const systems = [
  ...values.preset
    .filter((preset) => preset !== "none")
    .map((preset) => [`Foretide, ${preset}`, (set, out) => scoreForetide(set, preset, out)]),
  ...peers.map((peer) => [peer, (set, out) => scorePeer(set, peer, out)]),
];

console.log(
  "| Set | System | Metric | Score | Baseline | 80% interval holds | Seconds | Peak MB | Model |",
);
console.log("|---|---|---|---|---|---|---|---|---|");
for (const set of SETS) {
  for (const [system, run] of systems) {
    const out = mkdtempSync(join(tmpdir(), "foretide-bench-"));
    const { metric, score, coverage, seconds, megabytes, model } = await run(set, out);
    rmSync(out, { recursive: true });
    const cells = [
      set.name,
      system,
      metric,
      ...[score, set.baseline].map((value) => value.toFixed(metric === "MAE" ? 1 : 3)),
      coverage === undefined ? "" : `${(coverage * 100).toFixed(1)}%`,
      seconds.toFixed(0),
      megabytes?.toFixed(0) ?? "",
      model,
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}
