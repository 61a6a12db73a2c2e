import type { AddCommand } from "./shared.js";

export function addEvents(command: AddCommand, signal: AbortSignal): void {
  command(
    "events <config>",
    "turn event tables into windows; with labels, also train and predict",
    {
      Options: ["seed", "date-order", "threads", "json"],
    },
  )
    .option("--model <file>", "predict with this saved model, with no training")
    .option("--out <folder>", "where to write (default: foretide-events)")
    .action(async (config, flags) =>
      (await import("../commands/events.js")).run(config, flags, signal),
    );
}
