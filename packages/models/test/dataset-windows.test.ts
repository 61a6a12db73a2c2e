import { EncoderNormalizer } from "@foretide/encoders";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TimeSeriesDataset } from "../src/deep/dataset/index.js";
import {
  expectClose,
  panelOf,
  ROLES,
  samplesOf,
  tableOf,
  upTo,
  windowsOf,
} from "./dataset-support.js";

const RUNS = { seed: 5, numRuns: 150 };
const between = (min, max) => fc.integer({ min, max });
const lengths = fc
  .tuple(between(0, 3), between(0, 3), between(1, 3), between(0, 2))
  .map(([e, moreE, d, moreD]) => ({
    minEncoderLength: e,
    maxEncoderLength: e + moreE,
    minPredictionLength: d,
    maxPredictionLength: d + moreD,
  }));
const named = (lists) => Object.fromEntries(lists.map((list, at) => [`s${at}`, list]));
const sorted = (windows) => windows.map(String).sort();

test("54 rows give 59 windows", async () => {
  const options = {
    minEncoderLength: 12,
    maxEncoderLength: 24,
    minPredictionLength: 1,
    maxPredictionLength: 6,
  };
  expect(
    (await TimeSeriesDataset.fromTable(tableOf({ A: upTo(54) }), { ...ROLES, ...options })).length,
  ).toBe(59);
});

test("a table's windows are those that a search of all spans finds", async () => {
  const rows = fc.array(between(1, 14), { maxLength: 3 });
  const property = fc.asyncProperty(
    rows,
    lengths,
    between(0, 9),
    between(0, 2),
    async (others, limits, minPredictionIdx, lag) => {
      const {
        minEncoderLength: e0,
        maxEncoderLength: E,
        minPredictionLength: d0,
        maxPredictionLength: D,
      } = limits;
      const sizes = [16, ...others];
      const wanted = sizes.flatMap((size, series) => {
        const first = Math.max(lag, minPredictionIdx - E);
        const found = [];
        for (let start = first; start < size; start++) {
          const longest = Math.min(E + D, size - start);
          for (let length = start === first ? 1 : longest; length <= longest; length++) {
            const d = Math.min(D, length - e0, start + length - minPredictionIdx);
            if (d >= d0) found.push([series, start + length - d, length - d, d]);
          }
        }
        return found;
      });
      const dataset = await TimeSeriesDataset.fromTable(tableOf(named(sizes.map(upTo))), {
        ...{ ...ROLES, ...limits, minPredictionIdx, lags: lag ? [lag] : [] },
        ...{ timeVaryingUnknownReals: ["y"], targetNormalizer: null },
      });
      expect(sorted(windowsOf(dataset, { batchSize: 5 }))).toEqual(sorted(wanted));
      expect(dataset.warnings.length).toBe(
        Number(new Set(wanted.map(([series]) => series)).size < sizes.length),
      );
      for (const { origin, encoder, decoder, past, future, labels } of samplesOf(dataset, {
        shuffle: true,
      })) {
        const steps = upTo(origin + decoder).slice(origin - encoder);
        expect([...past.y, ...labels[0]]).toEqual(steps);
        expect(future.y).toEqual(Array(decoder).fill(0));
        if (!lag) continue;
        const name = `y_lagged_by_${lag}`;
        expect([...past[name], ...future[name]]).toEqual(
          steps.map((y, at) => (at < encoder || lag >= D ? y - lag : 0)),
        );
      }
    },
  );
  await fc.assert(property, RUNS);
});

test("a panel's windows pass the filter, then the stride and the cap", async () => {
  const series = fc.array(fc.array(between(0, 1), { minLength: 1, maxLength: 25, size: "max" }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(
    series,
    lengths,
    between(0, 2),
    between(1, 3),
    between(1, 20),
    async (all, limits, minNonZero, stride, cap) => {
      const {
        minEncoderLength: e0,
        maxEncoderLength: E,
        minPredictionLength: d0,
        maxPredictionLength: D,
      } = limits;
      const wanted = all.flatMap((values, index) => {
        const passed = [...values.keys()]
          .map((origin) => [
            index,
            origin,
            Math.min(E, origin),
            Math.min(D, values.length - origin),
          ])
          .filter(
            ([, origin, e, d]) =>
              e >= e0 &&
              d >= d0 &&
              values.slice(origin - e, origin).filter(Boolean).length >= minNonZero,
          );
        const step = Math.max(stride, Math.floor(passed.length / cap));
        return passed
          .reverse()
          .filter((_, at) => at % step === 0)
          .slice(0, cap)
          .reverse();
      });
      const options = { ...limits, minNonZero, stride, maxPerSeries: cap, padShortSeries: false };
      const dataset = await TimeSeriesDataset.fromPanel(await panelOf(named(all)), options);
      expect(windowsOf(dataset)).toEqual(wanted);
      expect(dataset.length).toBe(wanted.length);
    },
  );
  await fc.assert(property, RUNS);
});

test("each window is scaled as EncoderNormalizer scales its history", async () => {
  const settings = fc
    .record({
      method: fc.constantFrom("standard", "robust", "min-max", "mean", "identity"),
      center: fc.boolean(),
      transformation: fc.constantFrom(undefined, "log1p", "sqrt", "count"),
      maxLength: fc.constantFrom(undefined, 3, [1, 4], [4, 1]),
      eps: fc.constantFrom(0, 1),
      spreadFallback: fc.boolean(),
      methodKwargs: fc.constantFrom({}, { lower: 0.1, center: 0.6, upper: 0.7 }),
    })
    .filter(({ method, center }) => center || method !== "min-max");
  const values = fc.array(fc.constantFrom(1, 1, 1, 2, 7.5, 40, null), {
    minLength: 8,
    maxLength: 12,
  });
  const property = fc.asyncProperty(settings, values, async (options, middle) => {
    const normalizer = new EncoderNormalizer(options);
    const dataset = await TimeSeriesDataset.fromPanel(await panelOf({ A: [3, ...middle, 5] }), {
      ...{ maxEncoderLength: 6, minEncoderLength: 0, lags: [1], targetNormalizer: normalizer },
    });
    for (const { history, past, future, scales, encoder } of samplesOf(dataset)) {
      const fitted = normalizer.fit(history[0]);
      const scaled = [...fitted.transform(history[0])].map((value) => value || 0);
      expectClose(scales[0], Object.values(fitted.parameters()), 1e-12);
      expectClose(past.y, scaled);
      if (encoder > 0)
        expectClose([...past.y_lagged_by_1.slice(1), ...future.y_lagged_by_1], scaled);
    }
  });
  await fc.assert(property, RUNS);
});

test("nothing from the origin on reaches an input, under any scaling", async () => {
  const scaling = fc.constantFrom(
    "standard",
    "mean",
    "log",
    "window",
    "global",
    "global-standard",
    "none",
  );
  const property = fc.asyncProperty(
    scaling,
    lengths,
    between(5, 9),
    async (scaling, limits, historyTill) => {
      const cut = async (shift) => {
        const rows = upTo(14).map((y, t) => {
          const later = t > historyTill ? shift : 0;
          return { y: y + later, x: (y % 3) + later, c: `c${(y % 2) + later}`, k: y % 4 };
        });
        const options = {
          ...limits,
          scaling,
          historyTill,
          lags: { y: upTo(5), x: [1, 3], c: [1, 3] },
        };
        const panel = await panelOf({ A: rows }, { known: ["k"] });
        return samplesOf(
          await TimeSeriesDataset.fromPanel(panel, {
            ...options,
            horizon: Math.min(4, limits.maxPredictionLength),
            addTargetScales: true,
          }),
        );
      };
      expect(await cut(500)).toEqual(await cut(0));
    },
  );
  await fc.assert(property, { ...RUNS, numRuns: 40 });
});

test("a window without a scale is an error that names the place", async () => {
  const targetNormalizer = new EncoderNormalizer({ center: false });
  const dataset = await TimeSeriesDataset.fromTable(tableOf({ A: [5, 1, -3, 2] }), {
    ...ROLES,
    maxEncoderLength: 2,
    targetNormalizer,
  });
  expect(() => [...dataset.batches()]).toThrow(/row 3, column "y".*center: true/);
});
