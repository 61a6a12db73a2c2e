import type { TopLevelSpec } from "vega-lite";
import { Html, html } from "../page/html.js";
import { frame } from "../page/parts.js";
import { type Plot, plotSpec } from "./plot.js";

/** The drawing's size in CSS pixels; the page scales it to fit. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** About a phone's width, and half a desktop page's. */
const NARROW: Size = { width: 410, height: 200 };
const WIDE: Size = { width: 860, height: 290 };

async function toSvg(spec: TopLevelSpec): Promise<Html> {
  // Loading these takes half a second, which only a caller that draws should pay.
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  // Vega settles in microtasks, so a run of charts would otherwise hold up the event loop.
  await new Promise((resolve) => setImmediate(resolve));
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: "none" });
  try {
    return new Html(shrink(await view.toSVG()));
  } finally {
    view.finalize();
  }
}

/** Drops what inline, static SVG has no use for. Vega escapes `<` in text, so only tags match. */
function shrink(svg: string): string {
  return svg
    .replace(/<path class="(?:back|fore)ground"[^>]*\/>/g, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag
        .replace(
          / (?:xmlns(?::xlink)?|version|class|style|pointer-events|font-family)="[^"]*"/g,
          "",
        )
        .replace(/ (?:d|transform)="[^"]*"/g, (geometry) =>
          geometry.replace(/\d+\.\d{2,}(?![\de])/g, (n) => String(Math.round(Number(n) * 10) / 10)),
        ),
    );
}

export { frame };

/**
 * Draws a chart as inline SVG, with `description` as its text alternative.
 * Users' text may enter `spec` only as a data or parameter value: field names and expressions
 * are parsed.
 */
async function renderChart(spec: TopLevelSpec, description: string): Promise<Html> {
  return frame(description, await toSvg(spec));
}

/** A page-wide chart. It is drawn again for phones, where scaling would make its text too small. */
async function renderWideChart(
  specify: (size: Size) => TopLevelSpec,
  description: string,
): Promise<Html> {
  const wide = await toSvg(specify(WIDE));
  const narrow = await toSvg(specify({ ...NARROW, height: 240 }));
  return frame(
    description,
    html`<div class="wide">${wide}</div><div class="narrow">${narrow}</div>`,
  );
}

/** A plot across the page, or across half of it. */
export function renderPlot(plot: Plot, description: string, wide: boolean): Promise<Html> {
  return wide
    ? renderWideChart((size) => plotSpec(plot, size), description)
    : renderChart(plotSpec(plot, NARROW), description);
}
