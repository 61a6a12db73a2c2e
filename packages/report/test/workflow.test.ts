import type { WorkflowReportData } from "@foretide/forecast";
import { expect, it } from "vitest";
import { renderWorkflowReport } from "../src/index.js";
import { COLOR, categoryColor } from "../src/page/palette.js";
import { sectionOf, textOf } from "./sample.js";
import { boxes, collection, entry, square, workflow } from "./workflow-sample.js";

const map = { geometries: collection({ a: square(0, 0) }) };
const render = (rest: Partial<WorkflowReportData> = {}) => renderWorkflowReport(workflow(rest));
const sections = (page: string) =>
  [...page.matchAll(/<section id="(\w+)"/g)].map(([, id]) => id).join(" ");

it("leads with the test score beside the naive one, and loads nothing", async () => {
  const page = await renderWorkflowReport(workflow(), { map });
  expect(sections(page)).toBe("predictions map test performance summary ranking warnings");
  expect(textOf(page)).toContain("glm 5.000 The chosen model naive 7.000");
  expect(textOf(page)).toContain("Forecast for 5: 5.5");
  expect(textOf(sectionOf(page, "ranking"))).toContain("cases used rain");
  expect(page).not.toMatch(/<script|https?:|url\(| (?:src|style)=| href="[^#]|NaN|undefined/);
});

it("draws the best set of each history length, training beside validation", async () => {
  const bars = sectionOf(await render(), "performance");
  const [first, second] = boxes(bars, COLOR.blue);
  const [training] = boxes(bars, COLOR.axis);
  expect(first.height / second.height).toBeCloseTo(8 / 4, 2);
  expect(first.height / training.height).toBeCloseTo(2, 2);
  expect(training.x + training.width).toBeCloseTo(first.x, 0);
});

it("ranks in the benchmark's direction, with null scores last", async () => {
  const summary = async (rest = {}) => textOf(sectionOf(await render(rest), "summary"));
  expect(await summary()).toContain(
    "glm best 2 cases 4.000 2.000 glm 1 cases 8.000 4.000 knn 1 cases – – All 4",
  );
  expect(await summary({ higherIsBetter: true })).toContain("glm 1 cases 9.000 4.500 knn");
});

it("caps thousands of candidates, and keeps the winner", async () => {
  const candidates = Array.from({ length: 5000 }, (_, i) =>
    entry("glm", 1, 5000 - i, { winner: i === 4999 }),
  );
  const summary = sectionOf(await render({ candidates }), "summary");
  expect(summary).toContain("The best 200 of 5,000 candidates");
  expect(summary.match(/scope="row"/g)).toHaveLength(201);
  expect(textOf(summary)).toContain("glm best 1 cases 1.000");
});

it("reads right with one candidate, no validation and no test", async () => {
  const candidates = [entry("glm", 1, 4, { validation: {}, winner: true })];
  const page = await render({ candidates, test: [], series: [], ranking: [] });
  expect(sections(page)).toBe("performance summary warnings");
  expect(textOf(page)).toMatch(/glm No test score.*no validation scores.*training score 2.000/);
});

it("draws no bars when nothing has a score", async () => {
  const page = await render({ candidates: [entry("glm", 1, null, { winner: true })] });
  expect(sections(page)).not.toContain("performance");
});

it("lists one-by-one scores in time order, whichever model won each", async () => {
  const test = [
    { model: "knn", time: "2020/10", scores: { MAE: 2 } },
    { model: "naive", time: "2020/10", scores: { MAE: null } },
    { model: "glm", time: "2020/9", scores: { MAE: 1 } },
  ];
  expect(textOf(sectionOf(await render({ test }), "test"))).toContain(
    "2020/9 glm 1.000 2020/10 knn 2.000 2020/10 naive –",
  );
});

it("shows actual classes over the probabilities, in the map's colours", async () => {
  const points = ["low", "low", "high", null].map((actual, time) => ({
    time,
    stage: actual ? ("test" as const) : ("future" as const),
    actual,
    prediction: "low",
    probabilities: [0.25, 0.75],
  }));
  const forecasts = [{ unit: "a", time: 3, value: "low" }];
  const data = workflow({ classes: ["high", "low"], series: [{ label: "a", points }], forecasts });
  const page = await renderWorkflowReport(data, { map });
  const [[high], [low]] = [0, 1].map((i) => boxes(page, categoryColor(i)));
  expect(low.width / high.width).toBeCloseTo(2, 2);
  expect(textOf(page)).toContain("Forecast for 3: low (75%)");
  expect(page).toContain(`fill="${categoryColor(1)}"><title>a: low`);
});
