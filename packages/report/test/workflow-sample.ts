import type { WorkflowCandidate, WorkflowReportData } from "@foretide/forecast";

export function entry(
  model: string,
  history: number,
  score: number | null,
  rest: Partial<WorkflowCandidate> = {},
): WorkflowCandidate {
  const [training, validation] = [{ MAE: score && score / 2 }, { MAE: score }];
  const features = ["cases"];
  return { model, parameters: "", history, features, training, validation, winner: false, ...rest };
}

export function workflow(rest: Partial<WorkflowReportData> = {}): WorkflowReportData {
  const stages = ["training", "training", "validation", "gap", "test", "future"] as const;
  const points = stages.map((stage, time) => ({
    time,
    stage,
    actual: stage === "future" ? null : time,
    prediction: stage === "gap" ? null : time + 0.5,
    probabilities: null,
  }));
  return {
    source: null,
    target: "cases",
    verdict: { beatsNaive: true, text: "It wins." },
    higherIsBetter: false,
    warnings: [],
    unitCount: 2,
    horizon: 1,
    classes: null,
    measures: ["MAE"],
    benchmark: "MAE",
    candidates: [
      entry("knn", 1, null),
      entry("glm", 1, 9),
      entry("glm", 1, 8),
      entry("glm", 2, 4, { winner: true }),
    ],
    test: [
      { model: "naive", time: null, scores: { MAE: 7 } },
      { model: "glm", time: null, scores: { MAE: 5 } },
    ],
    ranking: ["cases", "rain"],
    series: [{ label: "a", points }],
    forecasts: [{ unit: "a", time: 5, value: 5.5 }],
    ...rest,
  };
}

export function ring(x: number, y: number, side = 1): number[][] {
  return [0, 1, 2, 3, 0].map((i) => [x + (i % 3 ? side : 0), y + (i > 1 ? side : 0)]);
}

export function square(x: number, y: number, side = 1) {
  return { type: "Polygon", coordinates: [ring(x, y, side)] };
}

export function collection(shapes: Record<string, unknown>) {
  const features = Object.entries(shapes).map(([name, geometry], id) => ({
    type: "Feature",
    id,
    properties: { name },
    geometry,
  }));
  return { type: "FeatureCollection", features };
}

/** The pixel boxes of the rectangles in one colour, in the first drawing. */
export function boxes(markup: string, fill: string) {
  const [svg = ""] = /role="img".*?<\/svg>/s.exec(markup) ?? [];
  const n = "([-\\d.e]+)";
  const pattern = new RegExp(`d="M${n},${n}h${n}v${n}h[^"]*" fill="${fill}"`, "g");
  return [...svg.matchAll(pattern)].map((match) => {
    const [x, y, width, height] = match.slice(1).map(Number);
    return { x, y, width, height };
  });
}
