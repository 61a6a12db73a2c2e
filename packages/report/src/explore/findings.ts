import type { ExplorationSummary } from "@foretide/preprocess/explore";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatPercent } from "../page/numbers.js";
import { lagName } from "./content.js";

type Summary = ExplorationSummary;

interface Finding {
  readonly topic: string;
  readonly headline: Content;
  readonly text: Content;
  readonly tone?: "warn" | "good" | false;
}

const seriesCount = (count: number) => formatCount(count, "series", "series");

/** Never rounds something down to nothing, or up to everything. */
function percent(part: number, whole: number): string {
  const share = part / whole;
  if (share > 0 && share < 0.001) return "Under 0.1%";
  return formatPercent(share < 1 ? Math.min(share, 0.999) : 1, share < 0.1 || share > 0.99 ? 1 : 0);
}

function names(all: readonly string[], total = all.length): Content {
  const shown = all.slice(0, 3).map((name, at) => [at > 0 && ", ", isolate(name)]);
  return [shown, total > shown.length && ` and ${formatNumber(total - shown.length)} more`];
}

const who = ({ examples, series }: Summary["constant"]) => names(examples, series);

function gaps({ gaps, values }: Summary): Finding {
  if (gaps.values === 0) {
    return {
      topic: "Gaps",
      headline: "None",
      text: "Every series has a value at each step from its first to its last.",
    };
  }
  return {
    topic: "Gaps",
    tone: "warn",
    headline: `${percent(gaps.values, values + gaps.values)} of steps`,
    text: html`${formatCount(gaps.values, "value")} missing in ${seriesCount(gaps.series)}: ${who(gaps)}. If a missing row means 0, forecast with <kbd>--fill zero</kbd>.`,
  };
}

function zeros({ zeros, values }: Summary): Finding {
  if (zeros.values === 0) return { topic: "Zeros", headline: "None", text: "No value is 0." };
  return {
    topic: "Zeros",
    tone: zeros.series > 0 && "warn",
    headline: `${percent(zeros.values, values)} of values`,
    text:
      zeros.series > 0
        ? html`At least half of the values are 0 in ${seriesCount(zeros.series)}: ${who(zeros)}. Percentage errors mislead there.`
        : "No series is 0 as much as half of the time.",
  };
}

function short({ short, lengths }: Summary): Finding {
  const range =
    lengths.shortest === lengths.longest
      ? `Every series has ${formatCount(lengths.longest, "step")}.`
      : `Lengths run from ${formatNumber(lengths.shortest)} to ${formatCount(lengths.longest, "step")}; the median is ${formatNumber(lengths.median)}.`;
  if (short.series === 0) return { topic: "Short series", headline: "None", text: range };
  return {
    topic: "Short series",
    tone: "warn",
    headline: seriesCount(short.series),
    text: html`Under ${formatCount(short.below, "value")}, too few to learn from alone: ${who(short)}. ${range}`,
  };
}

function seasons({ seasons }: Summary): Finding {
  // Chance alone makes up to a tenth of series look seasonal.
  const clear = seasons.filter(({ seasonal, judged }) => seasonal > 0.15 * judged);
  const sentences = seasons.map(({ steps, judged, seasonal, strength }) => {
    if (judged === 0) return `No series is long enough to judge a cycle of ${steps}. `;
    const typical = strength
      ? `, where it typically explains ${formatPercent(strength)} of the movement around the trend`
      : "";
    return `A cycle of ${steps} shows in ${formatNumber(seasonal)} of ${seriesCount(judged)}${typical}. `;
  });
  const none =
    seasons.length > 0 && seasons.every(({ judged }) => judged === 0)
      ? "Too early to tell"
      : "None clear";
  return {
    topic: "Seasons",
    tone: clear.length > 0 && "good",
    headline:
      clear.length > 0 ? `Every ${clear.map(({ steps }) => steps).join(" and ")} steps` : none,
    text:
      seasons.length > 0
        ? sentences
        : html`No cycle was tested. Name one with <kbd>--season</kbd>.`,
  };
}

function covariates({ covariates }: Summary): Finding {
  const topic = "Covariates that matter";
  const linked = covariates.filter(({ matters }) => matters);
  const [top] = linked;
  if (covariates.every(({ best }) => best.series === 0)) {
    return {
      topic,
      headline: "None measured",
      text: "No column that changes over time was set against the target.",
    };
  }
  if (!top) {
    const text = "None moves with the target in clearly more series than chance would have it.";
    return { topic, headline: `0 of ${covariates.length}`, text };
  }
  const others = linked.slice(1).map(({ name }) => name);
  return {
    topic,
    tone: "good",
    headline: `${linked.length} of ${covariates.length}`,
    text: html`<strong>${isolate(top.name)}</strong> (${lagName(top.best.lag)}) moves with the target in ${formatPercent(top.best.linked ?? 0)} of the series measured.${others.length > 0 && html` Then ${names(others)}.`}`,
  };
}

function oddities({ rising, endedEarly, constant, negatives, series }: Summary): Finding {
  const totals = rising.series > series / 2;
  const found = [
    totals &&
      html`${seriesCount(rising.series)} almost never ${rising.series > 1 ? "fall" : "falls"}. If the target is a running total, name it in <kbd>--cumulative</kbd>. `,
    endedEarly.series > 0 && html`Ending early: ${who(endedEarly)}. `,
    constant.series > 0 && html`Constant: ${who(constant)}. `,
    negatives.series > 0 && html`With values below 0: ${who(negatives)}. `,
  ];
  const headlines = [
    "Running totals?",
    `${formatNumber(endedEarly.series)} ended early`,
    `${formatNumber(constant.series)} constant`,
    formatCount(negatives.values, "negative value"),
  ];
  const headline = headlines[found.findIndex(Boolean)];
  const topic = "Odd series";
  if (headline) return { topic, tone: "warn", headline, text: found };
  return {
    topic,
    headline: "None",
    text: "No series is constant, goes below 0 or ends before the others.",
  };
}

/** What a forecaster needs first, as cards. */
export function findings(summary: Summary): Html {
  const cards = [gaps, zeros, short, seasons, covariates, oddities].map((find) => {
    const { topic, headline, text, tone } = find(summary);
    return html`<div class="finding ${tone || ""}"><h2>${topic}</h2><p class="value">${headline}</p><p>${text}</p></div>\n`;
  });
  return html`<div class="findings">${cards}</div>`;
}
