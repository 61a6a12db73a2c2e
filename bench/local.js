// Automatic ETS, Theta and ARIMA against statsforecast's: fit each series, and forecast.
// FORETIDE_DATA names a folder with the tourism competition's files. Without it, the series are made up.

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { arima, ets, theta } from "@foretide/models";
import { readTable, Table, toPanel } from "@foretide/preprocess";
import { bestOf, runApart } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const ROLES = { id: "series", time: "date", target: "value" };
const MONTHLY = { name: "tourism_monthly", series: 366, steps: 275, season: 12, horizon: 24 };
const QUARTERLY = { name: "tourism_quarterly", series: 427, steps: 92, season: 4, horizon: 8 };
/** Our error over the peer's: above the first is a miss, and above the second the results disagree. */
const [AIM, LIMIT] = [1.02, 1.1];

/** Wandering, growing levels under a drifting multiplicative season. */
async function madeUp({ series: count, steps, season, horizon }) {
  const noise = noiseFrom(1);
  const rows = Array.from({ length: count }, (_, series) => {
    const [growth, strength] = [(0.04 + 0.1 * noise()) / season, 0.7 + noise()];
    const effects = Array.from({ length: season }, () => strength * noise());
    let level = 8 + 6 * noise();
    return Array.from({ length: steps + horizon }, (_, date) => {
      level += growth + 0.1 * noise();
      effects[date % season] += 0.08 * noise();
      return { series, date, value: Math.exp(level + effects[date % season] + 0.25 * noise()) };
    });
  });
  const { training, actual } = (await toPanel(Table.fromRows(rows.flat()), ROLES)).holdOut(horizon);
  return { training, actual, data: "made-up series" };
}

async function load(set) {
  const folder = process.env.FORETIDE_DATA;
  if (!folder) return madeUp(set);
  const read = async (file) =>
    toPanel(await readTable(resolve(process.env.INIT_CWD, folder, file)), ROLES);
  return {
    training: await read(`${set.name}_train.csv${set.name === MONTHLY.name ? ".gz" : ""}`),
    actual: (await read(`${set.name}_test.csv`)).target,
    data: `series of ${set.name.replace("_", " ")}`,
  };
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

const firstOf = (every, panel) => [...panel.starts.keys()].filter((series) => series % every === 0);

export async function measure({ model, set, every }) {
  const [{ training }, { season, horizon }] = [await load(set), set];
  const panel = training.select(firstOf(every, training));
  const { result, ...cost } = await bestOf(1, async () =>
    (await { arima, ets, theta }[model]().fit(panel, { horizon, season })).predict(panel),
  );
  return { ...cost, values: [...result.values] };
}

/** The peer is slow, so a case may take only the first of `every` series. */
async function compare(model, set, every, cwd) {
  const { season, horizon } = set;
  const { training, actual, data } = await load(set);
  const chosen = firstOf(every, training);
  const histories = chosen.map((series) => [...training.values(series)]);
  const task = { file: "series.json", model, season, horizon };
  writeFileSync(join(cwd, task.file), JSON.stringify(histories));
  const theirs = runPeer("local.py", task, cwd);
  const ours = runApart(import.meta.url, { model, set, every }, cwd);
  const [error, peerError] = [ours, theirs].map(({ values }) =>
    mean(
      histories.map((y, at) => {
        const future = actual.subarray(chosen[at] * horizon, (chosen[at] + 1) * horizon);
        const misses = future.map((value, step) => Math.abs(value - values[at * horizon + step]));
        return mean(misses) / mean(y.slice(season).map((value, t) => Math.abs(value - y[t])));
      }),
    ),
  );
  const note = `MASE ${error.toFixed(3)} against ${peerError.toFixed(3)} on ${chosen.length} ${data}${error > AIM * peerError ? "; over 2% worse" : ""}`;
  if (!(error <= LIMIT * peerError)) throw new Error(`${model} is worse: ${note}.`);
  return { peer: "statsforecast", theirs, ours, note };
}

export const cases = {
  ets: (cwd) => compare("ets", MONTHLY, 1, cwd),
  theta: (cwd) => compare("theta", MONTHLY, 4, cwd),
  arima: (cwd) => compare("arima", MONTHLY, 15, cwd),
  "ets-quarterly": (cwd) => compare("ets", QUARTERLY, 3, cwd),
  "theta-quarterly": (cwd) => compare("theta", QUARTERLY, 3, cwd),
  "arima-quarterly": (cwd) => compare("arima", QUARTERLY, 6, cwd),
};
