import type { ReportData } from "@foretide/forecast";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatWith, isNumber, MISSING } from "../page/numbers.js";
import { COLOR } from "../page/palette.js";
import { badge, type Column, details, section, table } from "../page/parts.js";

type Feature = ReportData["features"][number];

const UP_FRONT = 10;
/** A wide table can yield thousands of features, which would outweigh the rest of the file. */
const LISTED = 200;

/** A bar filled to a share from 0 to 1, and its text. */
export function meter(share: number, text: string, fill: string = COLOR.blue): Html {
  const width = Math.round(100 * Math.min(1, Math.max(0, share)));
  return html`<span class="meter"><svg aria-hidden="true"><rect width="${width}%" height="100%" fill="${fill}"/></svg>${text}</span>`;
}

function bar({ relevance, selected }: Feature): Content {
  if (!isNumber(relevance)) return MISSING;
  const text = formatWith(relevance, { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  return meter(relevance, text, selected ? COLOR.blue : COLOR.axis);
}

function list(features: readonly Feature[], markUnselected: boolean): Html {
  const columns: Column<Feature>[] = [
    {
      heading: "Feature",
      cell: (row) => [
        isolate(row.feature),
        markUnselected && !row.selected && badge("not selected"),
      ],
    },
    { heading: "Strength of link", kind: "number", cell: bar },
  ];
  return table(columns, features);
}

export function featuresSection({
  features,
  target,
  members,
}: Pick<ReportData, "features" | "target" | "members">): Content {
  if (features.length === 0) return null;
  const anySelected = features.some(({ selected }) => selected);
  const rest = features.slice(UP_FRONT, LISTED);
  const more =
    features.length > LISTED
      ? `The next ${rest.length} of ${formatCount(features.length, "feature")}`
      : formatCount(rest.length, "more feature");
  return section("features", "The features that mattered", [
    html`<p>Features are the clues a model can draw on, such as earlier values or the calendar. The bar shows how closely each one moves with ${isolate(target)}, from 0 to 1; a link is not proof of cause. A strong feature ranks lower when it repeats what those above it already say.</p>`,
    anySelected &&
      members !== undefined &&
      html`<p class="note">These are the features of the ensemble's heaviest member that uses any.</p>`,
    !anySelected && html`<p class="note">None of these features was selected.</p>`,
    list(features.slice(0, UP_FRONT), anySelected),
    rest.length > 0 && details(more, list(rest, anySelected)),
  ]);
}
