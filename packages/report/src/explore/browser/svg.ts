import { type Content, type Html, html } from "../../page/html.js";
import { formatNumber, formatWith } from "../../page/numbers.js";
import { frame } from "../../page/parts.js";

/** The room that a character of a label needs, in pixels. */
export const CHARACTER = 6.6;
const GAP = 32;
const NARROWEST = { 2: 330, 3: 270 };

/** Figures draw themselves once their width is known. */
export type Figure = (width: number) => Html;

export function round(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

export function svg(description: string, width: number, height: number, body: Content): Html {
  return frame(
    description,
    html`<svg viewBox="0 0 ${round(width)} ${round(height)}">${body}</svg>`,
  );
}

export function text(x: number, y: number, body: string, anchor: "start" | "middle" | "end"): Html {
  return html`<text x="${round(x)}" y="${round(y)}" text-anchor="${anchor}">${body}</text>`;
}

export function rect(x: number, y: number, width: number, height: number, fill: string): Html {
  return html`<rect x="${round(x)}" y="${round(y)}" width="${round(Math.max(0, width))}" height="${round(Math.max(0, height))}" fill="${fill}"/>`;
}

/** Shows `tip` while the pointer is over `body`. */
export function tipped(tip: string, body: Content): Html {
  return html`<g data-tip="${tip}">${body}</g>`;
}

/** Cut in the middle, since ids tend to differ at their ends. */
export function fit(label: string, pixels: number): string {
  const [letters, room] = [[...label], Math.max(3, Math.floor(pixels / CHARACTER))];
  if (letters.length <= room) return label;
  const tail = Math.floor((room - 1) / 2);
  return `${letters.slice(0, room - 1 - tail).join("")}…${letters.slice(-tail).join("")}`;
}

/** Such as 1.2M. */
export function brief(value: number): string {
  const size = Math.abs(value);
  if (size < 1e4 || size >= 1e15) return formatNumber(value);
  return formatWith(value, { notation: "compact", maximumSignificantDigits: 3 });
}

/** In `most` columns, or in as many as `width` has room for. */
export function grid(width: number, most: 1 | 2 | 3, figures: readonly (Figure | false)[]): Html {
  const shown = figures.filter((figure) => figure !== false);
  const each = (columns: number) => (width - GAP * (columns - 1)) / columns;
  const columns = ([3, 2] as const).find((n) => n <= most && each(n) >= NARROWEST[n]) ?? 1;
  return html`<div class="charts of-${columns}">${shown.map((figure) => figure(each(columns)))}</div>`;
}
