import { expect, test } from "vitest";
import { native, runNative } from "../dist/index.js";

const rows = (length) => {
  const column = Float32Array.from({ length }, (_, at) => Math.sin(at));
  return { columns: [column], target: column, weights: new Float32Array(length).fill(1) };
};

test("a panic becomes a coded error, and the next call works", async () => {
  const outside = runNative({}, (runner) =>
    native.scatter(runner, Float64Array.of(1), Int32Array.of(9), 2, '"sum"'),
  );
  await expect(outside).rejects.toMatchObject({ name: "ForetideError", code: "INTERNAL" });
  const groups = await runNative({}, (runner) =>
    native.factorize(runner, Float64Array.of(4, 2, 4)),
  );
  expect([...groups.codes]).toEqual([0, 1, 0]);
});

test("a kernel leaves the event loop free, so that a timer can stop it", async () => {
  const endless = {
    trees: 1e9,
    learningRate: 0.1,
    maxLeaves: 8,
    minLeafRows: 1,
    rowShare: 1,
    featureShare: 1,
    loss: "squared",
    seed: 0,
  };
  const fit = runNative({ signal: AbortSignal.timeout(20) }, (runner) =>
    native.fitGbm(runner, rows(5000), JSON.stringify(endless)),
  );
  await expect(fit).rejects.toMatchObject({ name: "TimeoutError" });
});
