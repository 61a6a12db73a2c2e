import type { AddCommand } from "./shared.js";

export function addDoctor(command: AddCommand, _signal: AbortSignal): void {
  command("doctor", "show what this machine offers, and which backend networks run on", {
    Options: ["json"],
  }).action(async (flags) => (await import("../commands/doctor.js")).run(flags));
}
