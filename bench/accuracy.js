// Runs the command on public benchmarks, with no options but roles and horizon, and scores it here.
// Usage: npm run bench:accuracy -- DATA_DIR [--preset fast|balanced|best]

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { evaluate } from "@foretide/forecast";
import { MAE } from "@foretide/metrics";
import { readTable } from "@foretide/preprocess";

/** `baseline` is the published score of seasonal naive or, on Stallion, of naive. */
const SETS = [
  {
    name: "M4 hourly",
    train: "m4_hourly_train.csv.gz",
    test: "m4_hourly_test.csv",
    roles: ["series", "t", "value"],
    horizon: 48,
    season: 24,
    baseline: 1.193,
  },
  {
    name: "Tourism monthly",
    train: "tourism_monthly_train.csv.gz",
    test: "tourism_monthly_test.csv",
    roles: ["series", "date", "value"],
    horizon: 24,
    season: 12,
    baseline: 1.631,
  },
  {
    name: "Tourism quarterly",
    train: "tourism_quarterly_train.csv",
    test: "tourism_quarterly_test.csv",
    roles: ["series", "date", "value"],
    horizon: 8,
    season: 4,
    baseline: 1.699,
  },
  {
    name: "Stallion",
    train: "stallion.parquet",
    roles: ["agency,sku", "date", "volume"],
    horizon: 6,
    baseline: 293.0,
  },
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { preset: { type: "string", multiple: true } },
});
if (positionals.length !== 1) {
  console.error(
    `Give the folder that holds ${SETS.flatMap(({ train, test }) => [train, test ?? []].flat()).join(", ")}.`,
  );
  process.exit(2);
}
const inData = (file) => resolve(process.env.INIT_CWD ?? ".", positionals[0], file);
const command = fileURLToPath(new URL("../packages/cli/bin/foretide.js", import.meta.url));
const reportMemory = new URL("peak-memory.js", import.meta.url).href;

function runForetide({ train, roles: [id, time, target], horizon }, preset, out) {
  const flags = Object.entries({ id, time, target, horizon, preset, out }).map(
    ([name, value]) => `--${name}=${value}`,
  );
  const start = performance.now();
  const child = spawnSync(
    process.execPath,
    ["--import", reportMemory, command, "forecast", inData(train), ...flags],
    {
      stdio: ["ignore", "ignore", "pipe", "pipe"],
      encoding: "utf8",
    },
  );
  if (child.status !== 0) throw new Error(child.stderr);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(child.output[3]) / 1024 };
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

console.log(
  "| Set | Preset | Metric | Foretide | Baseline | Winner | 80% interval holds | Seconds | Peak MB |",
);
console.log("|---|---|---|---|---|---|---|---|---|");
for (const preset of values.preset ?? ["balanced", "fast"]) {
  for (const set of SETS) {
    const out = mkdtempSync(join(tmpdir(), "foretide-bench-"));
    const { seconds, megabytes } = runForetide(set, preset, out);
    const summary = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
    const { metric, score, coverage } = await (set.test
      ? scoreOnTestFile(set, out)
      : scoreTestStage(summary, out));
    rmSync(out, { recursive: true });
    const scores = [score, set.baseline].map((value) => value.toFixed(metric === "MAE" ? 1 : 3));
    const cells = [
      set.name,
      preset,
      metric,
      ...scores,
      summary.winner,
      `${Math.round(coverage * 100)}%`,
      seconds.toFixed(0),
      megabytes.toFixed(0),
    ];
    console.log(`| ${cells.join(" | ")} |`);
    if (score >= set.baseline) process.exitCode = 1;
  }
}
