import { expect, test } from "vitest";
import { fixedAxis } from "../src/chart/value-axis.js";
import { entityPlot } from "../src/events/entities.js";
import { renderEventsReport } from "../src/index.js";

const HOSTILE = '<script>alert("x")</script>';
const entity = {
  id: HOSTILE,
  partition: "test",
  label: HOSTILE,
  offsets: [1, 2],
  times: [0, 10, 20, 30, 40],
  actual: [5, null, 7],
  predicted: [
    [11, 12],
    [21, 22],
    [31, 32],
  ],
};

function predictions(maes, partition = "test") {
  const scores = maes.map((mae, at) => ({
    partition,
    label: HOSTILE,
    offset: at + 1,
    points: 9,
    model: { mae, rmse: mae },
    lastValue: { mae: 2, rmse: 2 },
  }));
  const history = [{ epoch: 1, trainingLoss: 1, validation: {} }];
  return {
    windows: { ids: [HOSTILE], partitions: [partition] },
    of: () => entity,
    summary: {
      dt: "10",
      entities: { train: 0, validation: 0, test: 0, [partition]: 1 },
      windows: 3,
      features: [HOSTILE],
      labels: [HOSTILE],
      offsets: [1, 2],
      model: HOSTILE,
      training: { history, best: history[0] },
      scores,
      warnings: [{ code: "X", message: HOSTILE }],
    },
  };
}

const heights = ({ lines }) => lines.map(({ points }) => points.map(({ y }) => y));

test("each prediction is drawn at the time that it concerns", () => {
  expect(heights(entityPlot(entity, {}))).toEqual([
    [null, null, 12, 22, 32],
    [null, 11, 21, 31, null],
    [5, null, 7, null, null],
  ]);
  const zoomed = entityPlot(entity, { xRange: [2, 3] });
  expect([zoomed.times, ...heights(zoomed)]).toEqual([
    [20, 30],
    [12, 22],
    [21, 31],
    [7, null],
  ]);
});

test("a fixed axis ends at its limits", () => {
  const { ticks, place } = fixedAxis([55, 95]);
  expect([55, 65, 95].map(place)).toEqual([0, 0.25, 1].map((height) => expect.closeTo(height)));
  expect(ticks.flatMap(({ label }) => label)).toEqual(["60", "70", "80", "90"]);
});

test.each([
  [[1, 1], "test", "<h2>Better than"],
  [[1, 3], "test", "<h2>Partly better than"],
  [[2, 3], "test", "<h2>No better than"],
  [[1, 1], "train", "<h2>No verdict"],
  [[], "test", "<h2>No score"],
])("errors of %j against 2 in %s give %s", async (maes, partition, expected) => {
  const page = await renderEventsReport(predictions(maes, partition), { yRange: [0, 20] });
  expect(page).toContain(expected);
  expect(page).not.toContain("<script");
});

test("limits are checked", async () => {
  await expect(renderEventsReport(predictions([]), { yRange: [2, 1] })).rejects.toThrow(
    /yRange must/,
  );
});
