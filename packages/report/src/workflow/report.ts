import type { WorkflowReportData } from "@foretide/forecast";
import { MAP_STYLES } from "../map/draw.js";
import type { MapOptions } from "../map/options.js";
import { maps } from "../map/report.js";
import { section } from "../page/parts.js";
import { renderPage } from "../page/shell.js";
import { warningsSection } from "../page/warnings.js";
import { performanceSections } from "./performance.js";
import { predictionsSection } from "./predictions.js";
import { rankingSection } from "./ranking.js";
import { summary } from "./summary.js";
import { testSection } from "./test-scores.js";

const STYLES = `${MAP_STYLES}
#predictions .charts { margin-bottom: 1.25rem; }
.ranking { max-width: none; padding-left: 0; list-style-position: inside; font-size: .9rem; }
.ranking.long { columns: 16rem; }
`;

/** Renders a run of the spatio-temporal workflow as one offline HTML document. */
export async function renderWorkflowReport(
  data: WorkflowReportData,
  options: { readonly map?: MapOptions | undefined } = {},
): Promise<string> {
  const { map } = options;
  // First, so that a bad map fails before the charts are drawn.
  const mapSection = map
    ? section("map", map.title ?? "Map of the forecasts", maps(data.forecasts, map, data.classes))
    : null;
  return renderPage({
    title: `Forecast of ${data.target}`,
    styles: STYLES,
    body: [
      summary(data),
      await predictionsSection(data),
      mapSection,
      await testSection(data),
      await performanceSections(data),
      rankingSection(data),
      warningsSection(data),
    ],
  });
}
