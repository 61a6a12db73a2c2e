// A target has `seeds`, `words` to insert, and `run(bytes)`, which checks laws and names the outcome.

import { mutate, randomFrom } from "./mutate.js";

export const TARGETS = ["dates", "numbers", "layout", "durations", "metrics", "model", "binary"];
const MOST_KEPT = 2000;

export const loadTarget = (name) => import(`./targets/${name}.js`);

/** A refusal of the input is an outcome. Any other error, a Rust panic included, is a fault. */
export async function attempt(target, input) {
  try {
    return String(await target.run(input));
  } catch (error) {
    if (!["ForetideError", "MetricError"].includes(error.name) || error.code === "INTERNAL")
      throw error;
    return `${error.code} ${error.message.replace(/".*"|\d+/gs, "").slice(-60)}`;
  }
}

/** Runs while `goOn(input, count)` holds. An input with a new kind of outcome is mutated further. */
export async function fuzz(target, seed, goOn) {
  const below = randomFrom(seed);
  const seeds = target.seeds.map((input) => Buffer.from(input));
  const [words, kept, outcomes] = [
    target.words.map((word) => Buffer.from(word)),
    [...seeds],
    new Set(),
  ];
  for (let executions = 0; ; executions++) {
    const parents = below(2) ? seeds : kept;
    const input = seeds[executions] ?? mutate(parents[below(parents.length)], kept, words, below);
    if (!goOn(input, executions)) return { executions, outcomes };
    const outcome = await attempt(target, input);
    if (outcomes.has(outcome) || kept.length >= MOST_KEPT) continue;
    outcomes.add(outcome);
    kept.push(input);
  }
}
