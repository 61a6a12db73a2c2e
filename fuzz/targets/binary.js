// Workbooks, Parquet, Arrow and archives. Their parsers are libraries', and their faults still ours.

import { readdirSync, readFileSync } from "node:fs";
import * as layout from "./layout.js";

const FIXTURES = new URL("../../packages/preprocess/test/fixtures/", import.meta.url);

export const seeds = readdirSync(FIXTURES)
  .filter((name) => !name.endsWith(".json"))
  .sort()
  .map((name) => readFileSync(new URL(name, FIXTURES)));
export const words = [[0], [255, 255, 255, 255], [255, 255, 255, 127], [0, 0, 0, 0]];
export const run = (input) => layout.run(input, {});
