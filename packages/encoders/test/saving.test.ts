import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  type Encoder,
  encoderByName,
  type FittedEncoder,
  type FittedMultiNormalizer,
  GroupNormalizer,
  loadEncoder,
  MultiNormalizer,
  NaNLabelEncoder,
  Normalizer,
} from "../src/index.js";
import { refusal } from "./support.js";

const VERSION_1 = readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8");

it("reads format version 1", () => {
  const loaded = loadEncoder<FittedMultiNormalizer>(VERSION_1);
  const targets = [
    [9, 4, 49],
    ["low", "high", "other"],
  ];
  expect(loaded.transform(targets, { store: ["a", "b", "new"] })).toEqual([
    Float64Array.of(1, -2, 2),
    Int32Array.of(2, 1, 0),
  ]);
});

it("writes format version 1", () => {
  const fitted = new MultiNormalizer([
    new GroupNormalizer({ groups: ["store"], transformation: "sqrt", eps: 0 }),
    new NaNLabelEncoder({ addNan: true }),
  ]).fit(
    [
      [1, 4, 9, 16, 36, 64],
      ["low", "high"],
    ],
    { store: [..."aaabbb"] },
  );
  expect(JSON.parse(JSON.stringify(fitted))).toEqual(JSON.parse(VERSION_1));
});

it("restores the geometric means of scaleByGroup", () => {
  const encoder = new GroupNormalizer({
    groups: ["store", "item"],
    scaleByGroup: true,
    method: "mean",
  });
  const fitted = encoder.fit([4, 9], { store: ["a", "b"], item: ["x", "y"] });
  const loaded = encoder.restore(JSON.parse(JSON.stringify(fitted)).state);
  expect(loaded.parameters({ store: "a", item: "y" })).toEqual({ center: 0, scale: 6 });
});

it("finds a custom transformation by name, and names it when it is missing", () => {
  const cubeRoot = { name: "cube-root", forward: Math.cbrt, inverse: (u: number) => u ** 3 };
  const json = JSON.stringify(new Normalizer({ transformation: cubeRoot, eps: 0 }).fit([1, 27]));
  expect([...loadEncoder(json, [cubeRoot]).inverseTransform([2])]).toEqual([64]);
  expect(() => loadEncoder(json)).toThrow(refusal("MISSING_PLUGIN", 'transformation "cube-root"'));
  expect(encoderByName("cube-root", [cubeRoot]).fit([1, 27]).transform([8])[0]).toBe(0);
});

it("finds a plugin encoder by name, and names it when it is missing", () => {
  const shifted = (offset: number): FittedEncoder => ({
    transform: (values) => Float64Array.from(values, (y) => y - offset),
    inverseTransform: (values) => Float64Array.from(values, (z) => z + offset),
    toJSON: () => ({ version: 1, name: "from-first", state: offset }),
  });
  const plugin: Encoder = {
    name: "from-first",
    fit: (values) => shifted(values[0] ?? 0),
    restore: (state) => shifted(Number(state)),
  };
  const json = JSON.stringify(encoderByName("From-First", [plugin]).fit([5, 8]));
  expect([...loadEncoder(json, [plugin]).transform([8])]).toEqual([3]);
  expect(() => loadEncoder(json)).toThrow(refusal("MISSING_PLUGIN", 'encoder "from-first"'));
});

it.each([
  ["not JSON", VERSION_1.slice(0, 50)],
  ["no version", "{}"],
  ["format version 2", VERSION_1.replace('"version": 1', '"version": 2')],
  ["valid centre and scale", VERSION_1.replace("[1, 2]", "[1, 0]")],
  ["valid centre and scale", VERSION_1.replace("[2, 6]", "[2]")],
  ["distinct classes", VERSION_1.replace('"low"', '"high"')],
])("refuses a saved encoder: %s", (text, json) => {
  expect(() => loadEncoder(json)).toThrow(refusal("INVALID_SAVED_ENCODER", text));
});
