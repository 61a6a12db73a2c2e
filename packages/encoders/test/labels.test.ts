import fc from "fast-check";
import { expect, it } from "vitest";
import { type FittedLabelEncoder, loadEncoder, NaNLabelEncoder } from "../src/index.js";
import { refusal } from "./support.js";

it("decodes what it encodes, also after saving", () => {
  const labels = fc.array(fc.oneof(fc.string(), fc.integer(), fc.boolean(), fc.constant(null)));
  const law = fc.property(labels, labels, (first, second) => {
    const fitted = new NaNLabelEncoder({ addNan: true }).fit(first).fit(second);
    const all = [...first, ...second];
    const loaded = loadEncoder<FittedLabelEncoder>(JSON.stringify(fitted));
    expect(loaded.inverseTransform(fitted.transform(all))).toEqual(all);
  });
  fc.assert(law, { seed: 7 });
});

it("sorts numbers by value and text by code point", () => {
  const { classes } = new NaNLabelEncoder().fit(["\u{1F600}", "\uFFFD", "ab", "a", "B", 10, 9]);
  expect(classes).toEqual([9, 10, "B", "a", "ab", "\uFFFD", "\u{1F600}"]);
});

it("reports distinct unknown labels, and words a warning unless told not to", () => {
  const encode = (warn: boolean) =>
    new NaNLabelEncoder({ addNan: true, warn }).fit(["a"]).encode(["x", "a", "x", "y", Number.NaN]);
  expect(encode(true)).toEqual({
    codes: Int32Array.of(0, 1, 0, 0, 0),
    unknown: ["x", "y"],
    warning: expect.stringContaining("2 unknown labels"),
  });
  expect(encode(false).warning).toBeUndefined();
});

it("refits into a new encoder, from scratch with overwrite", () => {
  const fitted = new NaNLabelEncoder().fit(["b"]);
  expect(fitted.fit(["a"]).classes).toEqual(["b", "a"]);
  expect(fitted.fit(["a"], { overwrite: true }).classes).toEqual(["a"]);
  expect(fitted.classes).toEqual(["b"]);
});

it("names an unknown label, a missing one and an unused code", () => {
  const fitted = new NaNLabelEncoder().fit(["a"]);
  expect(() => fitted.transform(["a", "z"])).toThrow(
    refusal("UNKNOWN_LABEL", 'row 1 has the unknown label "z"'),
  );
  expect(() => fitted.fit([null])).toThrow(refusal("UNKNOWN_LABEL", "missing label"));
  expect(() => fitted.inverseTransform([1])).toThrow(refusal("UNKNOWN_LABEL", "code 1"));
});
