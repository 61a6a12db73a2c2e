import { InvalidArgumentError, Option } from "commander";
import { flag, RESHAPING } from "../flags.js";
import { type AddCommand, GRID, READING, ROLES } from "./shared.js";

type Ranges = Record<string, [number, number]>;

function ranges(text: string, earlier: Ranges = {}): Ranges {
  const given = text.split(",").map((item) => {
    const [, name, ...ends] = /^\s*(\w+)=([^:]+):([^:]+)$/.exec(item) ?? [];
    if (!name || !ends.map(Number).every(Number.isFinite))
      throw new InvalidArgumentError("Write each as in hiddenSize=16:64.");
    return [name, ends.map(Number)];
  });
  return { ...earlier, ...Object.fromEntries(given) };
}

export function addTune(add: AddCommand, signal: AbortSignal): void {
  const command = add(
    "tune <file>",
    "search a network's options; write them for forecast --config",
    {
      Options: ["horizon", "config", "plugin", "threads", "json", "redis", "redis-ca"],
      "Columns (inferred if left out)": ROLES,
      "As in forecast": [
        "metric",
        "preset",
        "season",
        "fill",
        "encoder",
        "lower-bound",
        "seed",
        "backend",
      ],
      Reshaping: RESHAPING,
      "Reading the file": [...GRID, ...READING],
    },
  ).option("--out <folder>", "where to write, and to go on from (default: foretide-tuning)");
  const number = (usage: string, help: string): Option =>
    Object.assign(new Option(usage, help), { parseArg: flag("seed").parseArg });
  for (const option of [
    new Option("--model <name>", "tft (default) or one of the transformers"),
    number("--trials <n>", "in all, with those of earlier runs; default 30"),
    number("--time-limit <seconds>", "stop after this long, once a trial is complete"),
    number("--windows <n>", "validation windows; default 1"),
    number("--parallel <n>", "trials at a time, for --redis; default 1"),
    new Option("--ranges <a=low:high>", "as in hiddenSize=16:64,dropout=0:0.2").argParser(ranges),
    new Option("--no-prune", "give every trial a full fit"),
  ])
    command.addOption(option.helpGroup("Tuning:"));
  command.action(async (file, flags) =>
    (await import("../commands/tune.js")).run(file, flags, signal),
  );
}
