// The two packages install alone, so each has its own transformations. This holds them together.
import { Normalizer } from "@foretide/encoders";
import { MAE, NormalDistributionLoss } from "@foretide/metrics";
import { describe, expect, it } from "vitest";

const NAMES = [
  null,
  "log",
  "log1p",
  "logit",
  "softplus",
  "count",
  "relu",
  "sqrt",
  "signed-log",
] as const;
const CUBE_ROOT = { name: "cube-root", forward: Math.cbrt, inverse: (u: number) => u ** 3 };

describe.each([...NAMES, CUBE_ROOT])("the transformation %j", (transformation) => {
  const normalizer = new Normalizer({ transformation });
  const fitted = normalizer.fit([0.1, 0.4, 0.8]);
  const { center, scale } = fitted.parameters();

  it("decodes a network's output alike", () => {
    const outputs = [-30, -1, 0, 2, 90];
    const { data } = new MAE().rescale(outputs, { targetScale: [center, scale], normalizer });
    expect(data).toEqual(fitted.decode(outputs));
  });

  it("transforms a target alike", () => {
    const u = center + scale * (fitted.transform([0.3])[0] as number);
    const loss = (mu: number) =>
      new NormalDistributionLoss().score([[mu, 1]], [0.3], { normalizer });
    // The loss is a parabola in μ, so it is level around the transformed target only.
    expect(loss(u + 1)).toBeCloseTo(loss(u - 1), 10);
  });
});
