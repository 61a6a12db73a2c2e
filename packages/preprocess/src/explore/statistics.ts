import type { GroupStatistics, Statistics } from "./data.js";
import { equalBins, histograms, quantiles, type Split, totals, wholePanel } from "./splits.js";
import { affected, exclude, type Study, timesAt } from "./study.js";

/** The last edge only marks the last band, which has no upper end. */
const BANDS = [0, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 10, Number.MAX_VALUE];
const VARIATION_ENDS = [0.2, 0.5, 1, 2, 4, 10, 20];
const BOX = [0, 0.25, 0.5, 0.75, 1];

async function chooseEdges(study: Study): Promise<Statistics["edges"]> {
  const { panel, profiles, lengths } = study;
  const all = wholePanel(panel);
  // A few wild series would otherwise squeeze the rest into one bin.
  const [usual] = (await quantiles(study, all, profiles.variation, [0.98])).flat(2);
  const end = VARIATION_ENDS.find((end) => end >= (usual ?? 1)) ?? 40;
  const [least, most] = (await quantiles(study, all, lengths, [0, 1])).flat(2) as [number, number];
  const width = Math.ceil((most - least + 1) / 10);
  const below = Math.max(0, most - 10 * width);
  return {
    variation: equalBins(0, end, 20),
    bands: BANDS,
    length: equalBins(below, below + 10 * width, 10),
    nonzero: equalBins(0, 100, 10),
  };
}

function reportUndefined(study: Study): void {
  const { variation, variationByQuarter } = study.profiles;
  const why = "with one value, or a mean of 0 or less";
  const whole = affected(study.panel, variation, Number.isNaN);
  exclude(study, "NO_VARIATION", "The charts of variation", whole, why);
  const inSomeQuarter = affected(study.panel, variation, (_, series) =>
    variationByQuarter.subarray(4 * series, 4 * series + 4).includes(Number.NaN),
  );
  const inQuarter = "from quarters in which they have under two values, or a mean of 0 or less";
  exclude(
    study,
    "NO_VARIATION_IN_QUARTER",
    "The charts by quarter of time",
    inSomeQuarter,
    inQuarter,
  );
  const single = affected(study.panel, study.profiles.deviation, Number.isNaN);
  exclude(study, "NO_DEVIATION", "The boxes of standard deviations", single, "with one value");
}

/** What the splits' statistics share. */
export async function sharedStatistics(
  study: Study,
  splits: readonly Split[],
): Promise<Statistics> {
  reportUndefined(study);
  const pairs: Statistics["pairs"][number][] = [];
  for (const [second, { codes, levels }] of splits.entries()) {
    const [values, edges] = [
      Float64Array.from(codes),
      equalBins(-0.5, levels.length - 0.5, levels.length),
    ];
    for (let first = 1; first < second; first++) {
      const [series = []] = await histograms(study, splits[first] as Split, values, edges);
      pairs.push({ first, second, series });
    }
  }
  const quarters = study.quarters.slice(1).map((end, at) => {
    const start = study.quarters[at] ?? 0;
    return end > start ? timesAt(study.panel, [start, end - 1]) : null;
  });
  return { edges: await chooseEdges(study), quarters, pairs };
}

export async function groupStatistics(
  study: Study,
  split: Split,
  { edges }: Statistics,
): Promise<GroupStatistics> {
  const { profiles } = study;
  const boxes = async (values: Float64Array) => (await quantiles(study, split, values, BOX)).flat();
  const bins = async (values: Float64Array, edges: readonly number[], weights?: Float64Array) =>
    (await histograms(study, split, values, edges, weights)).flat();
  const nonzero = profiles.observed.map(
    (all, at) => (100 * (all - (profiles.zeros[at] ?? 0))) / all,
  );
  return {
    totals: await totals(study, split, profiles.total),
    mean: await boxes(profiles.mean),
    median: await boxes(profiles.median),
    deviation: await boxes(profiles.deviation),
    variation: await bins(profiles.variation, edges.variation),
    variationByQuarter: await histograms(
      study,
      split,
      profiles.variationByQuarter,
      edges.variation,
    ),
    totalByVariation: await bins(profiles.variation, edges.bands, profiles.total),
    length: await bins(study.lengths, edges.length),
    nonzero: await bins(nonzero, edges.nonzero),
  };
}
