import { Option } from "commander";
import { type FlagName, flag } from "../flags.js";
import { type AddCommand, GRID, READING, ROLES } from "./shared.js";

/** Each flag, its help, and the shared flag whose text is read in the same way. */
const REPORT: [string, string, FlagName][] = [
  ["--charts <a,b>", "some of statistics, correlations and mi; default all", "known"],
  ["--time-lags <a,b>", "steps by which covariates lead the target; default -1,0,1", "quantiles"],
  ["--max-static-col-levels <n>", "the most levels to split the charts by; default 100", "seed"],
  ["--n-samples <n>", "series to plot from each stratum; default 10", "seed"],
  ["--strata <a,b>", "id or static columns to sample within", "known"],
  ["--ids <label>", 'a series to plot, such as "North / 12"; may be repeated', "plugin"],
  ["--horizon <n>", "steps ahead in the plotted windows; default one season", "horizon"],
];

export function addEda(add: AddCommand, signal: AbortSignal): void {
  const command = add(
    "eda <file>",
    "explore a file; write an interactive report and correlations",
    {
      Options: ["season", "cumulative", "threads", "json"],
      "Columns (inferred if left out)": ROLES,
      "Reading the file": [...GRID, ...READING],
    },
  ).option("--out <folder>", "where to write (default: foretide-eda)");
  for (const [usage, help, like] of REPORT) {
    const option = new Option(usage, help).helpGroup("The report:");
    command.addOption(Object.assign(option, { parseArg: flag(like).parseArg }));
  }
  command.action(async (file, flags) =>
    (await import("../commands/eda.js")).run(file, flags, signal),
  );
}
