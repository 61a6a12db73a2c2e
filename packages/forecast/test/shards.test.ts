import { Table } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { forecast } from "../src/index.js";
import { openWork } from "../src/internal.js";

/** A cluster whose one worker is this process. */
const clusterLogging = (jobs) => ({
  async open(data) {
    const work = await openWork(data, {});
    return {
      close: async () => {},
      run(job) {
        jobs.push(JSON.parse(job));
        return work.run(job, new AbortController().signal);
      },
    };
  },
});

test.each([
  ["dates", (step) => new Date(Date.UTC(2020, 3 * step)), true],
  ["numbered steps, whose seasons come from all series,", (step) => step, false],
])("mstl on %s forecasts on a cluster as it does here", async (_, timeOf, isSharded) => {
  const rows = Array.from({ length: 260 * 24 }, (_, row) => {
    const [id, step] = [Math.floor(row / 24), row % 24];
    return { id, t: timeOf(step), y: 20 + ((id * step) % 4) + Math.sin(row) };
  });
  const options = { id: "id", time: "t", target: "y", horizon: 2, season: 4, models: ["mstl"] };
  const [table, jobs] = [Table.fromRows(rows), []];
  const local = await forecast(table, { ...options, preset: "fast" });
  const shared = await forecast(table, {
    ...options,
    preset: "fast",
    cluster: clusterLogging(jobs),
  });
  expect(shared.backtest.toRows()).toEqual(local.backtest.toRows());
  expect(shared.forecast.toRows()).toEqual(local.forecast.toRows());
  expect(jobs.some(({ model, shard }) => model === "mstl" && shard)).toBe(isSharded);
});
