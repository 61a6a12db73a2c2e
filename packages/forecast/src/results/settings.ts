import type { Named } from "../search/trial.js";

/** What sets a model apart from those of its name among `all`, for people. */
export function describeSettings({ name, options }: Named, all: readonly Named[]): string {
  const kin = all.filter((other) => other.name === name);
  const differs = ([key, value]: [string, unknown]): boolean =>
    ["history", "features"].includes(key) ||
    kin.some((other) => JSON.stringify(other.options[key]) !== JSON.stringify(value));
  return Object.entries(options)
    .filter(differs)
    .map(([key, value]) => `${key} ${typeof value === "string" ? value : JSON.stringify(value)}`)
    .join(", ");
}
