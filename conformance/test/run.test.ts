import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, it } from "vitest";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "foretide-conformance-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(path: string) {
  const { status, stdout } = spawnSync(process.execPath, [here("../run.js"), path], {
    encoding: "utf8",
  });
  return { status, lines: stdout.trimEnd().split("\n") };
}

function runCases(source: string, cases: readonly object[]) {
  const path = join(folder, "cases.json");
  writeFileSync(path, JSON.stringify({ source: { package: source }, cases }));
  return run(path);
}

it("passes every pytorch-forecasting case", () => {
  expect(run(here("../cases/pytorch-forecasting.json"))).toEqual({
    status: 0,
    lines: ["116 passed, 0 failed"],
  });
});

it("passes every stpredict case", () => {
  expect(run(here("../cases/stpredict.json"))).toEqual({
    status: 0,
    lines: ["48 passed, 0 failed"],
  });
});

it("matches a table's rows by id, and fails a wrong cell, row or column", () => {
  const columns = ["spatial id level 1", "temporal id", "target"];
  const rows = [
    ["A", 1, 5],
    ["B", 1, 6],
  ];
  const expecting = (name: string, expected: object) => ({
    name,
    function: "impute",
    input: { data: { columns, rows } },
    expected,
  });
  const { lines } = runCases("stpredict", [
    expecting("reversed", { columns, rows: rows.toReversed() }),
    expecting("cell", { columns, rows: [rows[0], ["B", 1, 7]] }),
    expecting("row", { columns, rows: [rows[0]] }),
    expecting("column", { columns: columns.slice(0, 2), rows }),
  ]);
  expect(lines.at(-1)).toBe("1 passed, 3 failed");
});

const input = { prediction: [[1, 2]], target: [[1, 4]] };
const MAE = { function: "MAE", args: {} };

it("fails a wrong number, a wrong shape and a case it cannot run", () => {
  const { status, lines } = runCases("pytorch-forecasting", [
    { name: "right", ...MAE, input, expected: 1 },
    { name: "wrong", ...MAE, input, expected: 1.00000001 },
    { name: "shape", ...MAE, input, expected: [1] },
    { name: "result", ...MAE, input, expected: { other: 1 } },
    { name: "function", function: "Other", input, expected: 1 },
    { name: "option", function: "MAE", args: { other: 1 }, input, expected: 1 },
    { name: "empty", ...MAE, input },
  ]);
  expect([status, lines.at(-1)]).toEqual([1, "1 passed, 6 failed"]);
  expect(lines[0]).toBe("FAIL wrong: result is 1, expected 1.00000001");
});

it("fails an unknown source and an unreadable file", () => {
  expect(runCases("other", [{ ...MAE, input, expected: 1 }]).lines.at(-1)).toBe(
    "0 passed, 1 failed",
  );
  expect(run(join(folder, "absent.json")).status).toBe(1);
});

it("runs forms that the stored cases do not use", () => {
  const unreduced = { function: "MAE", args: { reduction: "none" } };
  const cases = [
    {
      function: "CompositeMetric",
      args: { terms: [{ ...unreduced, weight: 3 }] },
      input,
      expected: [[0, 6]],
    },
    {
      function: "AggregationMetric.accumulate",
      args: { metric: MAE },
      input: { batches: [input, input] },
      expected: 1,
    },
    {
      function: "MultiLoss.toPrediction",
      args: { terms: [MAE, { function: "PoissonLoss" }] },
      input: { prediction: [[[2]], [[0]]] },
      expected: [[[2]], [[1]]],
    },
    {
      function: "NormalDistributionLoss",
      args: { normalizer: { transformation: "count", center: true }, quantiles: [0.5] },
      input: { raw: [[[1, 30]]], targetScale: [[2, 3]] },
      expected: { parameters: [[[5, 90]]], prediction: [[4]], quantiles: [[[4]]] },
    },
    {
      function: "MultiNormalizer",
      args: {
        normalizers: [
          { function: "EncoderNormalizer", args: { center: false } },
          { function: "NaNLabelEncoder" },
        ],
      },
      input: {
        y: [
          [1, 3, 8],
          ["b", "a", "b"],
        ],
        encoderLength: 2,
      },
      expected: {
        transformed: [
          [0.5, 1.5, 4],
          [1, 0, 1],
        ],
        targetScale: [
          [0, 2],
          [0, 0],
        ],
      },
    },
    {
      function: "NaNLabelEncoder",
      args: { addNan: true, overwrite: true },
      input: { fits: [["a"], ["b", null]], values: ["a", "b"] },
      expected: { classes: [null, "b"], codes: [0, 1] },
    },
  ];
  expect(runCases("pytorch-forecasting", cases).lines).toEqual(["6 passed, 0 failed"]);
});
