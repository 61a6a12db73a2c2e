// Files of format version 1. They are never written again.

import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readTable } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { loadNetwork } from "../src/deep/index.js";
import { largestGap, networkOf } from "./network-support.js";

const fixture = (name) => new URL(`fixtures/v1-${name}`, import.meta.url);
const [table, then] = [
  await readTable(fixture("network-data.csv")),
  await readTable(fixture("network.csv")),
];
const saved = await loadNetwork(fixture("network.foretide"));

async function expectAsThen(network) {
  const now = await network.predict(await saved.dataset(table, { predictMode: true }));
  expect(now.names).toEqual(then.names);
  for (const name of then.names.slice(1))
    expect(largestGap(now.column(name).values, then.column(name).values)).toBeLessThan(1e-4);
}

test("a network forecasts what it did then", () => expectAsThen(saved));

test("a checkpoint gives back its training", async () => {
  const folder = mkdtempSync(join(tmpdir(), "foretide-checkpoint-"));
  const checkpoint = join(folder, "checkpoint.foretide");
  copyFileSync(fixture("checkpoint.foretide"), checkpoint);
  const dataset = await saved.dataset(table);
  const network = networkOf("tft", dataset, { hiddenSize: 4, hiddenContinuousSize: 2, seed: 99 });
  expect((await network.train(dataset, { maxEpochs: 2, checkpoint })).steps).toBe(2);
  await expectAsThen(network);
  rmSync(folder, { recursive: true });
});
