import type { ReportData } from "@foretide/forecast";
import { type Content, html, isolate } from "./html.js";
import { section } from "./parts.js";

function warningList(heading: string, warnings: ReportData["warnings"]): Content {
  if (warnings.length === 0) return null;
  const items = warnings.map(
    ({ code, message }) => html`<li>${isolate(message)} <code>${code}</code></li>`,
  );
  return html`<h3>${heading}</h3><ul>${items}</ul>`;
}

export function warningsSection({ warnings }: Pick<ReportData, "warnings">): Content {
  const repairs = warnings.filter(({ repair }) => repair);
  const others = warnings.filter(({ repair }) => !repair);
  return section("warnings", "Repairs and warnings", [
    warnings.length === 0 && html`<p>Nothing needed repair, and there were no warnings.</p>`,
    warningList("What was repaired", repairs),
    warningList("Worth a look", others),
  ]);
}
