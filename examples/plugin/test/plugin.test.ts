import { modelContract } from "@foretide/models/testing";
import { expect, test } from "vitest";
import { drift, shortfall } from "../index.js";

for (const { name, run } of modelContract(drift())) test(`drift ${name}`, run);

test("Shortfall counts a low forecast twice", () => {
  expect(shortfall.score([8, 13], [10, 10])).toBe((2 * 2 + 3) / 2);
});
