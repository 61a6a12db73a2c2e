// The charts that a static column splits.

import type { ExplorationData } from "@foretide/preprocess/explore";
import { formatTimes } from "../../chart/time.js";
import { html } from "../../page/html.js";
import { formatCount, formatNumber, formatPercent } from "../../page/numbers.js";
import { lagName } from "../content.js";
import { type Bins, bars, boxes, histograms, matrix, type Row } from "./rows.js";
import { type Figure, grid } from "./svg.js";
import type { Context, Drawers } from "./view.js";

type Group = ExplorationData["groups"][number];
type Measure = ExplorationData["measures"][number];

/** Unless all are asked for. */
export const LEVELS_SHOWN = 12;
const MEASURES = {
  pearson: "Pearson correlation",
  spearman: "Spearman correlation",
  miScore: "MI score",
};

const inSeries = (count: number) => formatCount(count, "series", "series");

/** The chosen column, and the levels to draw: in their own order if they are few, else by size. */
function splitOf({ groups }: ExplorationData, { choice }: Context) {
  const [whole, group] = [groups[0] as Group, groups[choice("group")] as Group];
  const sizes = group.statistics?.totals ?? group.series;
  const order = [...group.levels.keys()];
  if (order.length > LEVELS_SHOWN)
    order.sort((a, b) => Math.abs(sizes[b] ?? 0) - Math.abs(sizes[a] ?? 0));
  const shown = choice("allLevels") ? order : order.slice(0, LEVELS_SHOWN);
  const levels = <Value>(values: readonly Value[] | undefined): Row<Value>[] =>
    values
      ? shown.map((at) => ({ label: group.levels[at] ?? "", value: values[at] as Value }))
      : [];
  /** All series, and then each level. */
  const rows = <Value>(pick: (group: Group) => readonly Value[] | undefined): Row<Value>[] => [
    ...(pick(whole) ?? []).map((value) => ({ label: "All series", value, whole: true })),
    ...(group === whole ? [] : levels(pick(group))),
  ];
  return { group, levels, rows };
}

function statisticsViews(data: ExplorationData): Drawers {
  if (!data.statistics) return {};
  const { edges, quarters, pairs } = data.statistics;
  const { target } = data.summary;
  const labels = (values: readonly number[], unit = "") =>
    values.map((edge) => formatNumber(edge) + unit);
  const open = (values: readonly number[]) => labels(values).with(-1, "∞");
  const variation: Bins = { edges: open(edges.variation), every: 5, amount: inSeries };

  function sizes(context: Context) {
    const { group, levels } = splitOf(data, context);
    const chart = (title: string, all: readonly number[] = []) => {
      const [rows, sum] = [levels(all), all.reduce((a, b) => a + b, 0)];
      const share = (part: number) =>
        sum > 0 && all.every((one) => one >= 0) ? ` (${formatPercent(part / sum, 1)})` : "";
      const part = rows.reduce((total, { value }) => total + value, 0);
      const note = `${formatNumber(sum)} in all${rows.length < all.length ? `; ${formatNumber(part)}${share(part)} in these levels` : ""}`;
      return bars({ title, note }, rows, (value) => formatNumber(value) + share(value));
    };
    return grid(context.width, 2, [
      group.series.some((count) => count > 1) && chart("Series", group.series),
      chart(`Total ${target}`, group.statistics?.totals),
    ]);
  }

  function crossed(context: Context) {
    const [own, other] = [context.choice("group"), context.choice("against")];
    const pair = pairs.find(
      ({ first, second }) => first === Math.min(own, other) && second === Math.max(own, other),
    );
    if (!pair)
      return html`<p class="note">Split the charts by a column to cross it with this one.</p>`;
    const { group, levels } = splitOf(data, context);
    const { column, levels: columns } = data.groups[other] as Group;
    const counts =
      own < other
        ? pair.series
        : group.levels.map((_, at) => pair.series.map((row) => row[at] ?? 0));
    const caption = {
      title: `Series by ${group.column} and ${column}`,
      note: "A darker cell holds more series, and a grey one none",
    };
    return grid(context.width, 1, [matrix(caption, levels(counts), columns)]);
  }

  /** A view made of figures whose rows come from the groups' statistics. */
  type Rows = <Value>(
    pick: (own: NonNullable<Group["statistics"]>) => readonly Value[] | undefined,
  ) => Row<Value>[];
  const figures = (columns: 2 | 3, make: (rows: Rows) => (Figure | false)[]) => ({
    draw(context: Context) {
      const { rows } = splitOf(data, context);
      return grid(
        context.width,
        columns,
        make((pick) => rows(({ statistics }) => (statistics ? pick(statistics) : undefined))),
      );
    },
  });

  return {
    sizes: { draw: sizes },
    pairs: { draw: crossed },
    boxes: figures(3, (rows) => [
      boxes(
        "Mean",
        rows((own) => own.mean),
      ),
      boxes(
        "Median",
        rows((own) => own.median),
      ),
      boxes(
        "Standard deviation",
        rows((own) => own.deviation),
      ),
    ]),
    variation: figures(2, (rows) => [
      histograms(
        { title: "Series by CoV", note: "Over each series' whole history" },
        rows((own) => own.variation),
        variation,
      ),
      histograms(
        {
          title: `Total ${target} by CoV`,
          note: "How much of the volume is in steady series, on the left",
        },
        rows((own) => own.totalByVariation),
        { edges: open(edges.bands), amount: formatNumber },
      ),
    ]),
    quarters: figures(2, (rows) =>
      quarters.map((ends, at) => {
        if (!ends) return false;
        const title = `CoV in the ${["first", "second", "third", "last"][at]} quarter of the time`;
        return histograms(
          { title, note: formatTimes(ends).join(" to ") },
          rows((own) => own.variationByQuarter[at]),
          variation,
        );
      }),
    ),
    history: figures(2, (rows) => [
      histograms(
        { title: "Series by length", note: "In steps, gaps included" },
        rows((own) => own.length),
        { edges: labels(edges.length), amount: inSeries },
      ),
      histograms(
        {
          title: "Series by share of values that are not 0",
          note: "Sparse series are on the left",
        },
        rows((own) => own.nonzero),
        { edges: labels(edges.nonzero, "%"), every: 2, amount: inSeries },
      ),
    ]),
  };
}

function density(
  data: ExplorationData,
  context: Context,
  at: number,
  measure: Measure,
): Figure | false {
  const [name, lag] = [data.summary.covariates[at]?.name, data.lags[context.choice("lag")] ?? 0];
  if (!data.measures.includes(measure)) return false;
  const find = ({ densities }: Group) =>
    densities.find((one) => one.covariate === name && one.lag === lag && one.measure === measure);
  const { rows } = splitOf(data, context);
  const [counts, medians] = [
    rows((group) => find(group)?.counts),
    rows((group) => find(group)?.medians),
  ];
  const measured = counts[0]?.value.reduce((a, b) => a + b, 0);
  const title = `${MEASURES[measure]} with ${name}, ${lagName(lag)}`;
  if (!measured)
    return () =>
      html`<p class="note">${title}: nothing to chart. <a href="#exclusions">See why.</a></p>`;
  const least = measure === "miScore" ? 0 : -1;
  const note = `${inSeries(measured)}. The dots are medians: ${formatNumber(medians[0]?.value, 2)} over all`;
  return histograms({ title, note }, counts, {
    edges: Array.from({ length: 21 }, (_, edge) => formatNumber(least + (edge * (1 - least)) / 20)),
    every: 5,
    amount: inSeries,
    marks: medians.map(({ value }) => (value === null ? null : (value - least) / (1 - least))),
  });
}

export function splitViews(data: ExplorationData): Drawers {
  const links = (kind: "numeric" | "categorical") => ({
    draw(context: Context) {
      const correlation = context.choice("measure") ? "spearman" : "pearson";
      const measures: Measure[] = kind === "numeric" ? [correlation, "miScore"] : ["miScore"];
      return grid(
        context.width,
        2,
        measures.map((measure) => density(data, context, context.choice(kind), measure)),
      );
    },
  });
  return { ...statisticsViews(data), numeric: links("numeric"), categorical: links("categorical") };
}
