import type { AddCommand } from "./shared.js";

export function addWorker(command: AddCommand, signal: AbortSignal): void {
  command("worker", "run the jobs of searches that other machines submit with --redis", {
    Options: ["redis", "redis-ca", "plugin", "threads", "concurrency"],
  }).action(async (flags) => (await import("../commands/worker.js")).run(flags, signal));
}
