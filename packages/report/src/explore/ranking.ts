import type { ExplorationSummary } from "@foretide/preprocess/explore";
import { type Content, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatPercent, formatWith, MISSING } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { badge, type Column, details, table } from "../page/parts.js";
import { lagName } from "./content.js";

type Row = ExplorationSummary["covariates"][number];

const SHOWN = 8;

function fixed(value: number | null): string {
  if (value === null) return MISSING;
  return formatWith(value, {
    minimumFractionDigits: 2,
    maximumFractionDigits: 2,
    signDisplay: "negative",
  });
}

function linkedBar({ best, matters }: Row): Content {
  if (best.linked === null) return html`<span class="muted">not measured</span>`;
  return html`<svg class="share" width="100" height="10" aria-hidden="true"><rect width="100" height="10" rx="2" fill="${COLOR.grid}"/><rect width="${Math.round(100 * best.linked)}" height="10" rx="2" fill="${matters ? COLOR.blue : COLOR.axis}"/></svg>${formatPercent(best.linked)} <span class="note">of ${formatNumber(best.series)}</span>`;
}

/** The covariates in their order, each at its best lag. */
export function ranking({ covariates }: ExplorationSummary): Content {
  const name = (row: Row) => [
    html`<a href="#${row.categorical ? "categorical" : "numeric"}" data-covariate="${covariates.indexOf(row)}">${isolate(row.name)}</a>`,
    row.missing > 0 && badge(`${formatPercent(Math.max(0.001, row.missing), 1)} missing`, "warn"),
  ];
  const columns: Column<Row>[] = [
    { heading: "Covariate", cell: name },
    { heading: "Series with a link", cell: linkedBar },
    { heading: "Best lag", cell: ({ best }) => (best.series > 0 ? lagName(best.lag) : MISSING) },
    { heading: "Pearson", kind: "optional", cell: ({ best }) => fixed(best.pearson) },
    { heading: "Spearman", kind: "optional", cell: ({ best }) => fixed(best.spearman) },
    { heading: "MI score", kind: "optional", cell: ({ best }) => fixed(best.miScore) },
  ];
  const rest = covariates.slice(SHOWN);
  return [
    html`<p>A series has a link if its rank correlation or mutual information with the covariate is beyond chance; pure noise has one in about 5% of series. The figures are medians over series. A link is no proof of cause: a shared season makes one, and so does a column that is computed from the target.</p>`,
    table(columns, covariates.slice(0, SHOWN)),
    rest.length > 0 && details(formatCount(rest.length, "more covariate"), table(columns, rest)),
  ];
}
