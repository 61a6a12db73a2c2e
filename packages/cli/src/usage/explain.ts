import { type AddCommand, READING } from "./shared.js";

export function addExplain(add: AddCommand, signal: AbortSignal): void {
  add("explain <model> <file>", "show what drives a saved model's forecast, and what columns add", {
    Options: ["without", "future", "static", "scenario", "plugin", "backend", "threads", "json"],
    "Reading the file": ["max-grid-rows", ...READING],
  })
    .option("--out <folder>", "where to write (default: foretide-explanation)")
    .action(async (model, file, flags) =>
      (await import("../commands/explain.js")).run(model, file, flags, signal),
    );
}
