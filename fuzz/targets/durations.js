// A length of time: the `dt` of event windows, and a frequency.

import assert from "node:assert/strict";
import { native } from "../../packages/core-native/dist/index.js";
import { formatDuration, parseDuration } from "../../packages/preprocess/dist/events/duration.js";

export const seeds = [
  "30 min",
  "2.5 hours",
  "1e3ms",
  "day",
  "60",
  "every 15 minutes",
  "business-daily",
  "daily on mon,wed",
  "quarterly",
  "3 steps",
  `${" ".repeat(20_000)}1 day?`,
];
export const words = [
  "every ",
  "s",
  "year",
  "week",
  "second",
  "e-9",
  "e+20",
  ".",
  ",",
  "sun",
  " ",
  "000",
];

export function run(input) {
  const text = String(input);
  const frequency = native.parseFrequency(text);
  if (frequency !== null) {
    const { name, seasons } = native.describeFrequency(frequency);
    assert.equal(native.parseFrequency(name), frequency, "a frequency's name does not read back");
    assert(seasons.every((steps) => steps > 1));
  }
  const { amount, unit = 1 } = parseDuration(text);
  const again = parseDuration(formatDuration(amount * unit));
  assert(
    Math.abs((again.amount * again.unit) / (amount * unit) - 1) < 1e-9,
    "it does not read back",
  );
  return `${unit} ${frequency === null} ${Math.round(Math.log10(amount))}`;
}
