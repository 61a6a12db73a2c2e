// Times every job of a search, and estimates what many workers would make of them.
// Usage: npm run bench:jobs -- [SERIES:PRESET...]

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { forecast } from "@foretide/forecast";
import { openWork } from "@foretide/forecast/internal";
import { fromBytes } from "@foretide/models/internal";
import { readTable } from "@foretide/preprocess";
import { inNewFolder, printRow } from "./measure.js";
import { HORIZON, ROLES, retailLines } from "./retail.js";

const WORKERS = [1, 10, 100];
/** Assumed of Redis's link, which all data crosses: 10 Gbit/s. */
const BYTES_A_SECOND = 1.25e9;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const secondsSince = (start) => (performance.now() - start) / 1000;

/**
 * Runs jobs here, one at a time, and logs them by round: the jobs that were waiting together.
 * Each whole job gets a new worker, as among many it would find no features made by an earlier one.
 */
function timingCluster(log) {
  return {
    async open(data) {
      log.bytes = data.length;
      let [work, last, waiting] = [undefined, Promise.resolve(), 0];
      async function time(job, round) {
        const start = performance.now();
        if (round.jobs.length === 0 || !JSON.parse(job).shard) {
          work = undefined;
          globalThis.gc();
          const received = performance.now();
          work = await openWork(data, {});
          log.unpacking = secondsSince(received);
        }
        const begun = performance.now();
        const reply = await work.run(job, new AbortController().signal);
        const { seconds } = fromBytes(reply, "A result", ["job"]).result;
        round.opening ??= secondsSince(begun) - seconds;
        round.jobs.push({ model: JSON.parse(job).model, seconds, bytes: reply.length });
        log.inJobs += secondsSince(start);
        waiting--;
        return reply;
      }
      return {
        close: async () => {
          work = undefined;
        },
        run(job) {
          if (waiting++ === 0) log.rounds.push({ jobs: [] });
          const round = log.rounds.at(-1);
          last = last.then(() => time(job, round));
          return last;
        },
      };
    },
  };
}

/** Each job goes, in order, to the worker that is free first. */
function roundSeconds({ opening, jobs }, workers) {
  const ends = Array(workers).fill(opening);
  for (const { seconds } of jobs) ends[ends.indexOf(Math.min(...ends))] += seconds;
  return Math.max(...ends) + sum(jobs.map(({ bytes }) => bytes)) / BYTES_A_SECOND;
}

async function measureJobs(series, preset, cwd) {
  const file = join(cwd, "sales.csv");
  await writeFile(file, retailLines(series));
  const log = { rounds: [], inJobs: 0 };
  const start = performance.now();
  const options = { ...ROLES, horizon: HORIZON, preset, cluster: timingCluster(log) };
  await readTable(file).then((table) => forecast(table, options));
  const submitter = secondsSince(start) - log.inJobs;
  const jobs = log.rounds.flatMap(({ jobs }) => jobs).sort((a, b) => a.seconds - b.seconds);
  const sending = (workers) => ((1 + workers) * log.bytes) / BYTES_A_SECOND + log.unpacking;
  const total = (workers) =>
    submitter + sending(workers) + sum(log.rounds.map((round) => roundSeconds(round, workers)));
  const longest = log.rounds.map(({ jobs }) => Math.max(...jobs.map(({ seconds }) => seconds)));
  const tenths = (seconds) => seconds.toFixed(1);
  return {
    "": `${series} series, ${preset}`,
    "Data, MB": Math.round(log.bytes / 1e6),
    "Jobs, in rounds": `${jobs.length}, in ${log.rounds.length}`,
    "Median job, s": jobs[jobs.length >> 1].seconds.toFixed(2),
    "Longest job, s": `${tenths(jobs.at(-1).seconds)} (${jobs.at(-1).model})`,
    "All jobs, s": tenths(sum(jobs.map(({ seconds }) => seconds))),
    "The longest job of each round, s in all": tenths(sum(longest)),
    "Opening the windows, s in all": tenths(sum(log.rounds.map(({ opening }) => opening))),
    "On the submitter, s": tenths(submitter),
    "Sending the data to 100, s": tenths(sending(100)),
    ...Object.fromEntries(WORKERS.map((n) => [`Estimate for ${n}, s`, Math.round(total(n))])),
  };
}

const runs = [];
for (const run of process.argv.length > 2
  ? process.argv.slice(2)
  : ["3000:balanced", "30000:fast"]) {
  const [series, preset] = run.split(":");
  runs.push(await inNewFolder((cwd) => measureJobs(Number(series), preset, cwd)));
}
for (const [at, label] of Object.keys(runs[0]).entries()) {
  printRow([label, ...runs.map((run) => run[label])]);
  if (at === 0) printRow(Array(runs.length + 1).fill("---"));
}
