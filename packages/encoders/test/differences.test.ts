// Where these encoders depart from pytorch-forecasting 1.0.0 on purpose.
import { expect, it } from "vitest";
import {
  chooseEncoder,
  EncoderNormalizer,
  GroupNormalizer,
  NaNLabelEncoder,
  Normalizer,
} from "../src/index.js";
import { near, refusal, scaleOf } from "./support.js";

const groups = ["store"];

it("round-trips log1p and count, also by group", () => {
  const [values, columns] = [[0, 3, 1, 8], { store: [..."aabb"] }];
  const logged = new GroupNormalizer({ groups, transformation: "log1p" }).fit(values, columns);
  expect([...logged.decode(logged.transform(values, columns), columns)]).toEqual(near(values));
  const counted = new GroupNormalizer({ groups, transformation: "count" }).fit(values, columns);
  expect([...counted.inverseTransform(counted.transform(values, columns), columns)]).toEqual(
    near(values),
  );
});

it("does not swamp a small-valued series with eps", () => {
  const values = [1e-4, 3e-4];
  expect([...new Normalizer().fit(values).transform(values)]).toEqual(near([-1, 1], 3));
  expect(new Normalizer({ eps: 1 }).fit([1, 3]).parameters()).toEqual(scaleOf(2, 2));
});

it("gives a one-row group the median scale, and a one-step window 1", () => {
  const encoder = new GroupNormalizer({ groups });
  const fitted = encoder.fit([1, 2, 3, 10, 15, 20, 50], { store: [..."aaabbbc"] });
  expect(fitted.parameters({ store: "c" })).toEqual(scaleOf(50, 3));
  expect(encoder.fit([4, 6], { store: ["a", "b"] }).parameters("a")).toEqual(scaleOf(4, 1));
  expect(new EncoderNormalizer().fit([4]).parameters()).toEqual(scaleOf(4, 1));
});

it("looks groups up by column name, in any row order", () => {
  const fitted = new GroupNormalizer({ groups }).fit([10, 1, 20, 2, 30, 3], {
    item: [..."xxyyzz"],
    store: [..."bababa"],
  });
  expect(fitted.parameters({ item: "a", store: "b" })).toEqual(scaleOf(20, 10));
  expect([...fitted.transform([3, 10, 1], { store: [..."aba"] })]).toEqual(near([1, -1, -1]));
});

it("honours the identity method by group", () => {
  const fitted = new GroupNormalizer({ groups, method: "identity" }).fit([5, 9], ["a", "a"]);
  expect([...fitted.transform([5, 9], ["a", "new"])]).toEqual([5, 9]);
});

it("names the group and a remedy where a scale would be nonsense", () => {
  const columns = { store: [..."aabb"], item: [..."xyxy"] };
  const fit = (options: object, values: number[]) => () =>
    new GroupNormalizer({ groups, ...options }).fit(values, columns);
  expect(fit({ transformation: "log" }, [1, 2, 0, 3])).toThrow(
    expect.objectContaining({
      code: "OUT_OF_DOMAIN",
      row: 2,
      message: expect.stringMatching(/store="b".*"log1p"/),
    }),
  );
  expect(fit({ center: false }, [1, 2, -3, 1])).toThrow(
    refusal("INVALID_SCALE", 'in store="b". Set center: true'),
  );
  expect(fit({ groups: ["store", "item"], scaleByGroup: true }, [9, 9, -3, 1])).toThrow(
    refusal("INVALID_SCALE", 'store="b" is -1. Turn scaleByGroup off'),
  );
  expect(new EncoderNormalizer({ center: false }).fit([0, 0, 0]).parameters()).toEqual(
    scaleOf(0, 1),
  );
});

it("treats whole numbers as quantities unless they are declared categorical", () => {
  const values = Int32Array.of(1, 2, 3, 4);
  expect([...new Normalizer({ method: "mean" }).fit(values).transform(values)]).toEqual(
    near([0.4, 0.8, 1.2, 1.6]),
  );
  expect(chooseEncoder(values).name).toBe("GroupNormalizer");
  expect(chooseEncoder(values, { categorical: true }).name).toBe("NaNLabelEncoder");
});

it("keeps codes contiguous when refitted with addNan", () => {
  const fitted = new NaNLabelEncoder({ addNan: true }).fit(["b"]).fit(["c", "a"]);
  expect([...fitted.transform([null, "b", "a", "c"])]).toEqual([0, 1, 2, 3]);
});
