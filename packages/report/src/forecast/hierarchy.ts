import type { ReportData } from "@foretide/forecast";
import { direction } from "../page/header.js";
import { type Content, html, isolate } from "../page/html.js";
import { formatNumber, formatScore } from "../page/numbers.js";
import { section, table } from "../page/parts.js";

const METHODS = {
  mint: "Every level was forecast, and the forecasts were then moved as little as possible to add up, the least reliable ones most (MinT).",
  "bottom-up": "The forecast of each total is the sum of those of its parts (bottom-up).",
};

export function hierarchySection(data: ReportData): Content {
  if (!data.hierarchy) return null;
  const { method, levels } = data.hierarchy;
  return section("hierarchy", "How the levels add up", [
    html`<p>${METHODS[method]} The ranges do not add up, as the parts' misses partly cancel. Test scores are ${isolate(data.metric)}, and ${direction(data)}.</p>`,
    table(
      [
        { heading: "Level", cell: ({ level }) => isolate(level) },
        { heading: "Series", kind: "number", cell: ({ series }) => formatNumber(series) },
        { heading: "Each alone", kind: "number", cell: (row) => formatScore(row.unreconciled) },
        { heading: "Adding up", kind: "number", cell: (row) => formatScore(row.reconciled) },
      ],
      levels,
    ),
  ]);
}
