import { type Content, type Html, html } from "./html.js";

export function section(id: string, heading: string, body: Content): Html {
  return html`<section id="${id}"><h2>${heading}</h2>${body}</section>\n`;
}

export function details(summary: string, body: Content): Html {
  return html`<details><summary>${summary}</summary>${body}</details>`;
}

export function badge(text: string, tone: "plain" | "accent" | "warn" = "plain"): Html {
  return html` <span class="badge ${tone}">${text}</span>`;
}

export function frame(description: string, drawing: Html): Html {
  return html`<div class="chart" role="img" aria-label="${description}">${drawing}</div>`;
}

export function captioned(title: Content, note: Content, chart: Content): Html {
  return html`<figure><figcaption><h3>${title}</h3><span class="note">${note}</span></figcaption>${chart}</figure>\n`;
}

/** Figures in one column, or in two where the page has room. */
export function chartGrid(figures: Content, paired: boolean): Html {
  return html`<div class="${paired ? "charts many" : "charts"}">${figures}</div>`;
}

export interface Column<Row> {
  readonly heading: Content;
  /** `number` aligns right; `optional` is a number that phones have no room for. */
  readonly kind?: "number" | "optional";
  readonly cell: (row: Row) => Content;
}

/** A table whose first column names its rows. */
export function table<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  highlight: (row: Row) => boolean = () => false,
): Html {
  const kind = (column: Column<Row>) => column.kind !== undefined && html` class="${column.kind}"`;
  const head = columns.map((column) => html`<th scope="col"${kind(column)}>${column.heading}</th>`);
  const body = rows.map((row) => {
    const cells = columns.map((column, i) =>
      i === 0
        ? html`<th scope="row">${column.cell(row)}</th>`
        : html`<td${kind(column)}>${column.cell(row)}</td>`,
    );
    return html`<tr${highlight(row) && html` class="highlight"`}>${cells}</tr>\n`;
  });
  return html`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
