import type { ReportData } from "@foretide/forecast";
import { type Content, html, isolate } from "../page/html.js";
import { details, section, table } from "../page/parts.js";

const ROLES = new Map([
  ["id", "Tells the series apart"],
  ["time", "When each value was recorded"],
  ["target", "The value to forecast"],
  ["static", "A fixed fact about each series"],
  ["known", "An input known in advance"],
  ["past", "An input known only afterwards"],
  ["weight", "How much each row counts"],
  ["ignored", "Not used"],
]);

const COLUMNS_UP_FRONT = 20;

export function columnsSection({ columns }: ReportData): Content {
  if (columns.length === 0) return null;
  const list = (rows: ReportData["columns"]) =>
    table(
      [
        { heading: "Column", cell: ({ name }) => isolate(name) },
        {
          heading: "Role",
          cell: ({ role }) =>
            html`${role} <span class="note role">${ROLES.get(role) ?? null}</span>`,
        },
        { heading: "Set by", cell: ({ inferred }) => (inferred ? "Inferred" : "Given") },
      ],
      rows,
    );
  const rest = columns.slice(COLUMNS_UP_FRONT);
  return section("columns", "How the columns were read", [
    columns.some(({ inferred }) => inferred) &&
      html`<p>An inferred role was worked out from the data. Check that it is what you meant.</p>`,
    list(columns.slice(0, COLUMNS_UP_FRONT)),
    rest.length > 0 && details(`The other columns (${rest.length})`, list(rest)),
  ]);
}
