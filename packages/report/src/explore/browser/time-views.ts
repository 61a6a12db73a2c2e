// The charts along time: the whole, raw samples and processed ones.

import type { ExplorationData } from "@foretide/preprocess/explore";
import { type Content, html, isolate } from "../../page/html.js";
import { formatCount, formatNumber } from "../../page/numbers.js";
import { COLOR } from "../../page/palette.js";
import { details } from "../../page/parts.js";
import { describeRange } from "../../page/range.js";
import type { ProcessedSample } from "../content.js";
import { autocorrelationChart, lineChart } from "./lines.js";
import { bars } from "./rows.js";
import { type Figure, grid } from "./svg.js";
import type { Context, Drawers } from "./view.js";

type Sample = ExplorationData["samples"][number];
type Values = Sample["target"];

const INPUTS_SHOWN = 6;

/** Past the first few, they are folded away. */
function inputGrid(width: number, figures: readonly Figure[]): Content {
  const rest = figures.slice(INPUTS_SHOWN);
  return [
    grid(width, figures.length > 4 ? 3 : 2, figures.slice(0, INPUTS_SHOWN)),
    rest.length > 0 && details(formatCount(rest.length, "more column"), grid(width, 3, rest)),
  ];
}

function sampleLine(
  id: string,
  { first, times }: Sample,
  title: string,
  values: Values,
  color?: string,
) {
  return lineChart(id, {
    axis: "samples",
    first,
    times,
    title,
    values,
    note: describeRange(values),
    color,
  });
}

export function timeViews({ timeline, samples, summary }: ExplorationData): Drawers {
  function whole({ width }: Context) {
    const { times, stride, total, series } = timeline;
    const shared = { axis: "timeline", first: 0, times } as const;
    const averaged = stride > 1 ? `; each point is the mean of ${stride} steps` : "";
    const title = summary.series > 1 ? `Total ${summary.target}` : summary.target;
    const note = "A total also moves when series start, end or have gaps";
    return grid(width, 1, [
      lineChart("total", {
        ...shared,
        title,
        note: describeRange(total) + averaged,
        values: total,
        height: 230,
      }),
      series.some((count) => count !== series[0]) &&
        lineChart("count", {
          ...shared,
          title: "Series with a value",
          note,
          values: series,
          height: 130,
          fromZero: true,
          color: COLOR.slate,
        }),
    ]);
  }

  function all({ width }: Context) {
    return [...new Set(samples.map(({ stratum }) => stratum))].map((stratum) => {
      const figures = samples.map(
        (sample, at) =>
          sample.stratum === stratum &&
          sampleLine(`target ${at}`, sample, sample.label, sample.target),
      );
      return [
        stratum !== null && html`<p class="stratum">${isolate(stratum)}</p>`,
        grid(width, 2, figures),
      ];
    });
  }

  function one({ width, choice }: Context) {
    const sample = samples[choice("sample")] as Sample;
    const means = sample.categories.map(({ name, levels }) =>
      bars(
        { title: `Mean ${summary.target} by ${name}`, note: formatCount(levels.length, "level") },
        levels.map(({ label, mean }) => ({ label, value: mean })),
        (mean, at) => `${formatNumber(mean)} over ${formatCount(levels[at]?.rows ?? 0, "step")}`,
      ),
    );
    return [
      grid(width, 2, [
        sampleLine("detail", sample, summary.target, sample.target),
        sample.autocorrelation.length > 1 &&
          autocorrelationChart(sample.autocorrelation, sample.rows),
      ]),
      inputGrid(
        width,
        sample.covariates.map(({ name, values }, at) =>
          sampleLine(`covariate ${at}`, sample, name, values, COLOR.slate),
        ),
      ),
      grid(width, 3, means),
    ];
  }

  return {
    timeline: { axis: "timeline", draw: whole },
    samples: { axis: "samples", draw: all },
    sample: { axis: "samples", draw: one },
  };
}

export function windowViews(windows: readonly ProcessedSample[]): Drawers {
  function draw({ width, choice }: Context) {
    const { label, statics, history, mask, targets, inputs } = windows[
      choice("window")
    ] as ProcessedSample;
    const times = mask.map((_, at) => at + 1 - history);
    let drawn = 0;
    const chart = (title: string, note: string, values: Values, color: string) =>
      lineChart(`window ${drawn++}`, {
        axis: "window",
        first: 1 - history,
        times,
        tintFrom: history,
        title,
        note,
        values,
        color,
        fromZero: values === mask,
      });
    const own = targets.map(({ name, center, scale, values }) =>
      chart(
        `${name}, in its own units`,
        `Centre ${formatNumber(center)}, scale ${formatNumber(scale)}`,
        values,
        COLOR.blue,
      ),
    );
    const scaled = inputs.map(({ name, values }) =>
      chart(
        name,
        "Scaled input",
        values,
        targets.some((target) => target.name === name) ? COLOR.blue : COLOR.slate,
      ),
    );
    const facts = statics.map(
      ({ name, value }, at) =>
        html`${at > 0 ? "; " : "Static inputs: "}${isolate(name)} = ${isolate(typeof value === "number" ? formatNumber(value) : value)}`,
    );
    return [
      html`<p><strong>${isolate(label)}</strong><br><span class="note">${facts}</span></p>`,
      grid(width, 2, [...own, chart("Mask", "1 for data, 0 for padding", mask, COLOR.orange)]),
      inputGrid(width, scaled),
    ];
  }
  return { window: { axis: "window", draw } };
}
