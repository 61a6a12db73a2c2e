// The fixture is pytorch-forecasting's, written by bench/fixtures/dataset.py.

import { readFileSync } from "node:fs";
import * as encoders from "@foretide/encoders";
import { Table } from "@foretide/preprocess";
import { expect, test } from "vitest";
import { TimeSeriesDataset } from "../src/deep/dataset/index.js";
import { expectClose, samplesOf } from "./dataset-support.js";

const { rows, cases } = JSON.parse(
  readFileSync(new URL("fixtures/dataset.json", import.meta.url), "utf8"),
);

function encoderOf(spec) {
  if (Array.isArray(spec)) return spec.map(encoderOf);
  const [[name, options]] = Object.entries(spec);
  // The peer's eps is that of half precision for groups, and of single precision for windows.
  const eps = { GroupNormalizer: { eps: 2 ** -10 }, EncoderNormalizer: { eps: 2 ** -23 } }[name];
  return new (Reflect.get(encoders, name))({ ...options, ...eps });
}

test.each(cases)("$name", async ({ options, gaps, reals, codes, windows }) => {
  const table = Table.fromRows(rows.filter((_, row) => !gaps.includes(row)).reverse());
  const dataset = await TimeSeriesDataset.fromTable(table, {
    ...options,
    targetNormalizer: encoderOf(options.targetNormalizer),
  });
  const { variables } = dataset;
  expect(variables.xReals.toSorted()).toEqual(reals.toSorted());
  expect(variables.xCategoricals).toEqual(codes);

  const samples = samplesOf(dataset, { batchSize: 7 });
  // The peer starts and ends no window on a missing step.
  if (gaps.length === 0) expect(samples).toHaveLength(windows.length);
  const times = dataset
    .index({
      series: samples.map(({ series }) => series),
      origins: samples.map(({ origin }) => origin),
    })
    .toColumns().t;
  const columnsIn = (names) => names.flatMap((name) => variables.categoricalGroups[name] ?? name);
  const statics = columnsIn([...variables.staticReals, ...variables.staticCategoricals]);
  const known = columnsIn([
    ...variables.timeVaryingRealsDecoder,
    ...variables.timeVaryingCategoricalsDecoder,
  ]);

  for (const wanted of windows) {
    const { series, time, encoder, decoder } = wanted;
    const found = samples.find(
      (own, at) =>
        `${[own.series, times[at], own.encoder, own.decoder]}` ===
        `${[series, time, encoder, decoder]}`,
    );
    expect(found, `${[series, time, encoder, decoder]}`).toBeDefined();
    for (const [column, name] of [...reals, ...codes].entries()) {
      const values = wanted.reals.map((row, step) => [...row, ...wanted.codes[step]][column]);
      const seen = (isSeen, part) => part.map((value) => (isSeen ? value : 0));
      expectClose(found.statics[name], seen(statics.includes(name), values.slice(0, 1)), 1e-4);
      expectClose(found.past[name], seen(!statics.includes(name), values.slice(0, encoder)), 1e-4);
      expectClose(found.future[name], seen(known.includes(name), values.slice(encoder)), 1e-4);
    }
    expectClose(found.history, wanted.past);
    expectClose(found.labels, wanted.future);
    expectClose(found.scales, wanted.scales);
    expectClose(found.weight ?? [], wanted.weight ?? []);
  }
});
