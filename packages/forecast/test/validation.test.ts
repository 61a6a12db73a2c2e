import { expect, it } from "vitest";
import { withValidation } from "../src/internal.js";
import { failure, run, SHOPS, tableOf } from "./helpers.js";

const OPTIONS = { horizon: 3, preset: "fast", models: ["glm"], windows: 2, encoder: "log" };

const scoreOf = (series) =>
  withValidation(tableOf(series), OPTIONS, async ({ model: { options }, score }) => ({
    options,
    score: await score(options),
  }));

it("gives a candidate the validation score that the search gives it", async () => {
  const { options, score } = await scoreOf(SHOPS);
  const { summary } = await run(SHOPS, { ...OPTIONS, models: [{ name: "glm", options }] });
  expect(summary.leaderboard.find(({ model }) => model === "glm").validation).toBe(score);
});

it("sees the step before the test window, and none within it", async () => {
  const doubled = (from) => ({ ...SHOPS, a: SHOPS.a.map((y, t) => (t < from ? y : 2 * y)) });
  const { score } = await scoreOf(SHOPS);
  expect((await scoreOf(doubled(57))).score).toBe(score);
  expect((await scoreOf(doubled(56))).score).not.toBe(score);
});

it("refuses series with no room for it", async () => {
  expect(await failure(scoreOf({ a: [1, 2, 3] }))).toMatch(/too short.*Shorten --horizon/);
});
