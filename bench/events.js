// Ten million events to hourly windows, in Foretide, pandas and Polars.

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readTable, toCsv } from "@foretide/preprocess";
import { windowEvents } from "@foretide/preprocess/events";
import { bestOf, columnSums, requireClose, runApart } from "./measure.js";
import { runPeer } from "./python.js";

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
export async function measure({ file, dt, write, repeats }) {
  const roles = { name: "t", id: "id", time: "time", variable: "variable", value: "value" };
  const data = write ? undefined : await readTable(file, { text: ["id"] });
  const tables = [{ ...roles, ...(write ? { file } : { data }) }];
  const { result, ...cost } = await bestOf(write ? 1 : repeats, async () => {
    const table = await (await windowEvents({ dt, tables })).toTable();
    if (write) await writeFile("windows.csv", toCsv(table));
    return table;
  });
  return { ...cost, sums: columnSums(result, Number) };
}

async function compare(peer, write, cwd) {
  const task = { peer, write, file: "events.csv", dt: 3600, repeats: 5 };
  await writeFile(join(cwd, task.file), logLines());
  const theirs = runPeer("events.py", task, cwd);
  const ours = runApart(import.meta.url, task, cwd);
  requireClose("windows", ours.sums, theirs.sums, 1e-9);
  return { peer, theirs, ours, note: "equal column sums" };
}

export const cases = {
  events: (cwd) => compare("pandas", false, cwd),
  "events-polars": (cwd) => compare("Polars", false, cwd),
  "events-files": (cwd) => compare("pandas", true, cwd),
  "events-files-polars": (cwd) => compare("Polars", true, cwd),
};
