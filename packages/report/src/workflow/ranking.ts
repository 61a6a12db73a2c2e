import type { WorkflowReportData } from "@foretide/forecast";
import { type Content, html, isolate } from "../page/html.js";
import { formatNumber } from "../page/numbers.js";
import { badge, section } from "../page/parts.js";

const LISTED = 60;

export function rankingSection({ ranking, candidates }: WorkflowReportData): Content {
  if (ranking.length === 0) return null;
  const used = new Set(candidates.find(({ winner }) => winner)?.features);
  const items = ranking
    .slice(0, LISTED)
    .map((name) => html`<li>${isolate(name)}${used.has(name) && badge("used")}</li>`);
  const cut =
    ranking.length > LISTED &&
    ` The first ${LISTED} of ${formatNumber(ranking.length)} are listed.`;
  return section("ranking", "Ranking of the inputs", [
    html`<p>Best first. Each candidate took some from the top; those of the chosen model are marked.${cut}</p>`,
    html`<ol class="${items.length > 8 ? "ranking long" : "ranking"}">${items}</ol>`,
  ]);
}
