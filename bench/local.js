// Automatic ETS, Theta and ARIMA against statsforecast's, on the tourism competition: fit each series, and forecast.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { arima, ets, theta } from "@foretide/models";
import { Table, toPanel } from "@foretide/preprocess";
import { bestOf, runApart } from "./measure.js";
import { runPeer } from "./python.js";

const MONTHLY = { set: "monthly", season: 12, horizon: 24 };
const QUARTERLY = { set: "quarterly", season: 4, horizon: 8 };
/** Our error over the peer's: above the first is a miss, and above the second the results disagree. */
const [AIM, LIMIT] = [1.02, 1.1];

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Each series' `history` and `future`, as `peers/local.py` wrote them. */
const readSeries = (cwd) => JSON.parse(readFileSync(join(cwd, "series.json"), "utf8"));

export async function measure({ model, season, horizon }) {
  const rows = readSeries(".").flatMap(({ history }, series) =>
    history.map((value, step) => ({ series, step, value })),
  );
  const roles = { id: "series", time: "step", target: "value" };
  const panel = await toPanel(Table.fromRows(rows), roles);
  const { result, ...cost } = await bestOf(1, async () =>
    (await { arima, ets, theta }[model]().fit(panel, { horizon, season })).predict(panel),
  );
  return { ...cost, values: [...result.values] };
}

/** The peer is slow, so a case may take only the first of `every` series. */
async function compare(model, { set, season, horizon }, every, cwd) {
  const task = { model, set, season, horizon, every };
  const theirs = runPeer("local.py", task, cwd);
  const ours = runApart(import.meta.url, task, cwd);
  const series = readSeries(cwd);
  const [error, peerError] = [ours, theirs].map(({ values }) =>
    mean(
      series.map(({ history, future }, at) => {
        const misses = future.map((value, step) => Math.abs(value - values[at * horizon + step]));
        const changes = history.slice(season).map((value, t) => Math.abs(value - history[t]));
        return mean(misses) / mean(changes);
      }),
    ),
  );
  const note = `MASE ${error.toFixed(3)} against ${peerError.toFixed(3)} on ${series.length} series of tourism ${set}${error > AIM * peerError ? "; over 2% worse" : ""}`;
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
