import type { ReportData } from "@foretide/forecast";
import { type Content, type Html, html, isolate } from "./html.js";

type Subject = Pick<ReportData, "source" | "target" | "verdict">;

export function direction(data: Pick<ReportData, "higherIsBetter">): string {
  return data.higherIsBetter ? "higher is better" : "lower is better";
}

export function figure(name: Content, value: Content, note: Content): Html {
  return html`<div><dt>${name}</dt><dd class="value">${value}</dd><dd class="note">${note}</dd></div>`;
}

export function group(heading: Content, figures: Content): Html {
  return html`<div><h3>${heading}</h3><dl>${figures}</dl></div>`;
}

function verdict(data: Subject, naive: string): Html {
  const { beatsNaive, text } = data.verdict;
  let [tone, heading] = ["", "No verdict against a naive forecast"];
  if (beatsNaive === true) [tone, heading] = ["good", "Better than a naive forecast"];
  if (beatsNaive === false) [tone, heading] = ["poor", "No better than a naive forecast"];
  const meaning = `A naive forecast just repeats ${naive}. It is the mark to beat.`;
  return html`<div class="verdict ${tone}"><h2>${heading}</h2><p>${text}</p><p class="note">${meaning}</p></div>`;
}

export function header(title: Content, subtitle: Content, body: Content = null): Html {
  return html`<header>
<h1>${title}</h1>
${subtitle && html`<p class="muted">${subtitle}</p>`}
${body}
</header>\n`;
}

/** The verdict over groups of figures. `naive` says what the naive forecast repeats. */
export function forecastHeader(data: Subject, naive: string, groups: Content): Html {
  return header(
    html`Forecast of ${isolate(data.target)}`,
    data.source !== null && html`From ${isolate(data.source)}`,
    [verdict(data, naive), html`<div class="figures">${groups}</div>`],
  );
}
