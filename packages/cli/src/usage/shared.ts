import type { Command } from "commander";
import { type FlagName, flag } from "../flags.js";

export const ROLES: FlagName[] = [
  "id",
  "time",
  "target",
  "known",
  "weight",
  "categorical",
  "ignore",
  "static",
  "future",
];
export const READING: FlagName[] = [
  "wide",
  "sheet",
  "header-row",
  "missing",
  "totals",
  "date-order",
  "duplicates",
  "delimiter",
  "decimal",
  "encoding",
  "max-bytes",
  "max-columns",
];
export const GRID: FlagName[] = ["frequency", "align-ends", "max-grid-rows", "max-horizon"];

/** Adds a command whose flags are grouped under headings. */
export type AddCommand = (
  usage: string,
  description: string,
  groups: Record<string, FlagName[]>,
) => Command;

export function commandAdder(program: Command): AddCommand {
  return (usage, description, groups) => {
    const created = program.command(usage).description(description);
    for (const [heading, names] of Object.entries(groups)) {
      for (const name of names) created.addOption(flag(name).helpGroup(`${heading}:`));
    }
    return created;
  };
}
