import { type Content, type Html, html } from "../page/html.js";
import type { Stroke } from "./plot.js";

export type LegendEntry = { readonly label: Content } & (
  | { readonly stroke: Stroke; readonly dot?: boolean }
  | { readonly fill: string }
);

function swatch(entry: LegendEntry): Html {
  if ("fill" in entry) return html`<rect width="24" height="12" rx="2" fill="${entry.fill}"/>`;
  const { color, width, dash = [0] } = entry.stroke;
  if (entry.dot) return html`<circle cx="18" cy="6" r="${2 * width}" fill="${color}"/>`;
  return html`<path d="M0,6H24" stroke="${color}" stroke-width="${width + 0.5}" stroke-dasharray="${dash.join(" ")}"/>`;
}

/** In HTML rather than SVG, so that it wraps and can serve many charts. */
export function legend(entries: readonly LegendEntry[]): Html {
  const items = entries.map(
    (entry) =>
      html`<li><svg width="24" height="12" aria-hidden="true">${swatch(entry)}</svg><span>${entry.label}</span></li>`,
  );
  return html`<ul class="legend" aria-label="Legend">${items}</ul>`;
}
