import { expect, test } from "vitest";
import { fuzz, loadTarget, TARGETS } from "../fuzz.js";

test.each(TARGETS)("%s keeps its laws on seeded input, or refuses it", async (name) => {
  const { outcomes } = await fuzz(await loadTarget(name), 1, (_, count) => count < 400);
  expect(outcomes.size).toBeGreaterThan(8);
});

test("an error that is no refusal ends the run", async () => {
  const run = (input) => (input.includes("!") ? input.no.such : "fine");
  const running = fuzz({ seeds: ["abc"], words: ["!"], run }, 1, (_, count) => count < 400);
  await expect(running).rejects.toThrow(TypeError);
});
