import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  chooseEncoder,
  EncoderNormalizer,
  encoderByName,
  GroupNormalizer,
  loadEncoder,
  MultiNormalizer,
  NaNLabelEncoder,
  Normalizer,
} from "../src/index.js";
import { near, refusal, scaleOf } from "./support.js";

const SEEDED = { seed: 7, numRuns: 200 };
const NAMES = ["standard", "robust", "min-max", "mean", "log", "log1p", "sqrt", "signed-log"];

describe("laws", () => {
  const share = fc.integer({ min: 1, max: 999 }).map((n) => n / 1000);
  const rows = fc.array(fc.tuple(share, fc.nat(3)), { minLength: 1, maxLength: 30 });
  const options = fc.record({
    method: fc.constantFrom("standard", "robust", "min-max", "mean", "identity"),
    transformation: fc.constantFrom(
      null,
      "log",
      "log1p",
      "logit",
      "softplus",
      "count",
      "relu",
      "sqrt",
      "signed-log",
    ),
  });
  const kinds = fc.constantFrom(Normalizer, GroupNormalizer, EncoderNormalizer);

  it("inverts its transform, also after saving and for unseen groups", () => {
    const law = fc.property(kinds, options, rows, rows, (Kind, settings, training, fresh) => {
      const fitted = new Kind(settings).fit(
        training.map(([y]) => y),
        training.map(([, code]) => code),
      );
      const values = [...fresh.map(([y]) => y), Number.NaN];
      const codes = Int32Array.from([...fresh.map(([, code]) => code + 1), 0]);
      const loaded = loadEncoder(JSON.stringify(fitted));
      const scaled = fitted.transform(values, codes);
      expect(loaded.transform(values, codes)).toEqual(scaled);
      expect([...loaded.inverseTransform(scaled, codes)]).toEqual(near(values, 10));
    });
    fc.assert(law, SEEDED);
  });

  it("gives standard groups mean 0 and deviation 1, whatever the others hold", () => {
    const law = fc.property(fc.uniqueArray(share, { minLength: 2 }), rows, (own, others) => {
      const codes = [...others.map(([, code]) => code), ...own.map(() => 9)];
      const values = [...others.map(([y]) => y), ...own];
      const z = new GroupNormalizer({ eps: 0 })
        .fit(values, codes)
        .transform(values, codes)
        .slice(others.length);
      expect(z.reduce((sum, value) => sum + value)).toBeCloseTo(0, 9);
      expect(z.reduce((sum, value) => sum + value ** 2, 0)).toBeCloseTo(own.length - 1, 9);
    });
    fc.assert(law, SEEDED);
  });
});

describe("methods", () => {
  it.each([
    ["standard", 2, 4],
    ["robust", 2, 2],
    ["min-max", -2, 8],
    ["mean", 0, 10 / 3],
  ] as const)("%s skips NaN", (method, center, scale) => {
    const fitted = new GroupNormalizer({ method }).fit(
      [6, Number.NaN, -2, 2],
      Uint32Array.of(5, 5, 5, 5),
    );
    expect(fitted.parameters(5)).toEqual(scaleOf(center, scale));
  });

  it.each(NAMES)("%s keeps a constant series at its constant", (name) => {
    const [values, codes] = [[7.1, 7.1, 7.1, 1, 5], Int32Array.of(0, 0, 0, 1, 1)];
    const fitted = encoderByName(name).fit(values, codes);
    const scaled = fitted.transform(values, codes);
    expect(Math.max(...scaled.map(Math.abs))).toBeLessThan(3);
    expect([...fitted.inverseTransform(scaled, codes)]).toEqual(near(values));
  });

  it("keeps a mostly zero series in range under the robust scaling by name", () => {
    const [values, codes] = [[0, 0, 0, 0, 10], new Int32Array(5)];
    expect(encoderByName("Robust").fit(values, codes).transform(values, codes)[4]).toBeCloseTo(
      5,
      6,
    );
  });

  it("gives parameters per row, with medians for a group it has no value of", () => {
    const fitted = new GroupNormalizer({ groups: ["id"], method: "min-max" }).fit(
      [0, 2, 10, 16, Number.NaN],
      { id: [1, 1, "1", "1", "empty"] },
    );
    const { center, scale } = fitted.rowParameters({ id: ["1", "empty", 1, "new"] });
    expect([[...center], [...scale]]).toEqual([near([10, 5, 0, 5]), near([6, 4, 2, 4])]);
  });

  it("fits each window on its last steps", () => {
    const fitted = new EncoderNormalizer({ maxLength: [1, 3] }).fit(
      [99, 1, 0, 2, 10, 3, 20],
      [0, 0, 1, 0, 1, 0, 1],
    );
    expect([fitted.parameters(0), fitted.parameters(1)]).toEqual([scaleOf(3, 1), scaleOf(20, 10)]);
  });

  it("maps over several targets", () => {
    const targets = [
      [1, 3],
      ["b", "a"],
    ];
    const fitted = new MultiNormalizer([
      new Normalizer({ transformation: "relu", eps: 0 }),
      new NaNLabelEncoder(),
    ]).fit(targets);
    const plain = (columns: ArrayLike<unknown>[]) => columns.map((column) => Array.from(column));
    expect(plain(fitted.transform(targets))).toEqual([
      [-1, 1],
      [1, 0],
    ]);
    expect(
      plain(
        fitted.inverseTransform([
          [-1, 1],
          [1, 0],
        ]),
      ),
    ).toEqual(targets);
    expect(plain(fitted.decode([[-5], [-5]]))).toEqual([[0], [-5]]);
    expect(fitted.parameters()).toEqual([scaleOf(2, 1), scaleOf(0, 0)]);
  });
});

it("chooses an encoder by skew, sign and window length", () => {
  const choice = (target: number[], options = {}) => {
    const encoder = chooseEncoder(target, options) as Normalizer;
    return [encoder.name, encoder.transformation];
  };
  // SciPy gives adjusted skews of 2.51 and 2.35.
  expect(choice([1, 1, 1, 1, 2, 2, 9])).toEqual(["GroupNormalizer", "log"]);
  expect(choice([1, 1, 1, 1, 1, 3, 9], { maxEncoderLength: 20 })).toEqual([
    "GroupNormalizer",
    "relu",
  ]);
  expect(choice([0, 1], { maxEncoderLength: 21 })).toEqual(["EncoderNormalizer", undefined]);
  expect(choice([0, 1], { maxEncoderLength: 21, minEncoderLength: 1 })[0]).toBe("GroupNormalizer");
  expect(chooseEncoder(["a", "b"]).name).toBe("NaNLabelEncoder");
});

const byStore = new GroupNormalizer({ groups: ["store"] });
it.each([
  ["INVALID_OPTION", 'no method "minmax"', () => new Normalizer({ method: "minmax" as never })],
  [
    "INVALID_OPTION",
    'no transformation "logp1"',
    () => new Normalizer({ transformation: "logp1" as never }),
  ],
  ["INVALID_OPTION", 'no option "groups"', () => new Normalizer({ groups: ["a"] } as never)],
  [
    "INVALID_OPTION",
    "scaleByGroup needs groups",
    () => new GroupNormalizer({ scaleByGroup: true }),
  ],
  ["INVALID_OPTION", "maxLength", () => new EncoderNormalizer({ maxLength: 0 })],
  ["INVALID_OPTION", "lower below upper", () => new Normalizer({ methodKwargs: { lower: 0.8 } })],
  ["INVALID_INPUT", 'group column "store"', () => byStore.fit([1], { shop: ["a"] })],
  ["INVALID_INPUT", 'group column "store"', () => byStore.fit([1], ["a"]).transform([1])],
  ["INVALID_INPUT", "at least one value", () => new Normalizer().fit([Number.NaN])],
  ["INVALID_INPUT", '"3" at row 1', () => new Normalizer().fit([1, "3"] as never)],
  ["INVALID_INPUT", "Infinity at row 0", () => new Normalizer().fit([1 / 0])],
  ["SHAPE_MISMATCH", "1 rows, not 2", () => byStore.fit([1, 2], { store: ["a"] })],
  ["SHAPE_MISMATCH", "1 targets", () => new MultiNormalizer([byStore]).fit([[1], [2]])],
  ["UNKNOWN_ENCODER", NAMES.join(", "), () => encoderByName("zscore")],
])("refuses with %s: %s", (code, text, call) => {
  expect(call).toThrow(refusal(code, text));
});
