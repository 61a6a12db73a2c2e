// Ten million events to hourly windows, in Foretide, pandas and Polars. Each runs in its own process.

import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readTable, toCsv } from "@foretide/preprocess";
import { windowEvents } from "@foretide/preprocess/events";
import { runPeer } from "./python.js";

const SELF = fileURLToPath(import.meta.url);
const [EVENTS, ENTITIES, SECONDS] = [10_000_000, 20_000, 48 * 3600];
const VARIABLES = ["HR", "MAP", "Resp", "SpO2", "Temp"];

/** A log in order of time, so that each entity's rows are spread over the whole file. */
function* logLines() {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return Math.floor((seed / 2_147_483_647) * limit);
  };
  yield "id,time,variable,value\n";
  for (let from = 0; from < EVENTS; from += 10_000) {
    let lines = "";
    for (let event = from; event < from + 10_000; event++) {
      const [time, kind] = [Math.floor((event / EVENTS) * SECONDS), below(VARIABLES.length)];
      const value = (300 + 200 * kind + below(400)) / 10;
      lines += `${100_000 + below(ENTITIES)},${time},${VARIABLES[kind]},${value}\n`;
    }
    yield lines;
  }
}

/** What `peers/events.py` does. */
async function runHere({ file, dt, write, repeats }) {
  const roles = { name: "t", id: "id", time: "time", variable: "variable", value: "value" };
  const window = async (source) =>
    (await windowEvents({ dt, tables: [{ ...roles, ...source }] })).toTable();
  const data = write ? undefined : await readTable(file, { text: ["id"] });
  let [seconds, table] = [Infinity, undefined];
  for (let left = write ? 1 : repeats; left > 0; left--) {
    table = undefined;
    const start = performance.now();
    table = await window(write ? { file } : { data });
    if (write) await writeFile("windows.csv", toCsv(table));
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  const bytes = 1024 * process.resourceUsage().maxRSS;
  const total = ({ values, codes, levels }) =>
    values?.reduce((sum, value) => sum + (value || 0), 0) ??
    codes.reduce((sum, code) => sum + Number(levels[code]), 0);
  const sums = Object.fromEntries(table.columns.map((column) => [column.name, total(column)]));
  return { seconds, bytes, sums };
}

async function compare(peer, write, cwd) {
  const task = { peer, write, file: "events.csv", dt: 3600, repeats: 5 };
  await writeFile(join(cwd, task.file), logLines());
  const theirs = runPeer("events.py", task, cwd);
  const ours = JSON.parse(execFileSync(process.execPath, [SELF, JSON.stringify(task)], { cwd }));
  for (const name of Object.keys({ ...ours.sums, ...theirs.sums })) {
    if (!(Math.abs(ours.sums[name] / theirs.sums[name] - 1) < 1e-9))
      throw new Error(`The two sides' windows differ in ${name}.`);
  }
  const gigabytes = ({ bytes }) => `${(bytes / 1e9).toFixed(2)} GB`;
  const note = `equal column sums; peak memory ${gigabytes(ours)} against ${gigabytes(theirs)}`;
  return { peer, seconds: ours.seconds, peerSeconds: theirs.seconds, note };
}

export const cases = {
  events: (cwd) => compare("pandas", false, cwd),
  "events-polars": (cwd) => compare("Polars", false, cwd),
  "events-files": (cwd) => compare("pandas", true, cwd),
  "events-files-polars": (cwd) => compare("Polars", true, cwd),
};

if (process.argv[1] === SELF)
  console.log(JSON.stringify(await runHere(JSON.parse(process.argv[2]))));
