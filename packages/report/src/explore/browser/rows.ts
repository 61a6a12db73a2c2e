// Charts with a row for each level, on one shared axis.

import { valueAxis } from "../../chart/value-axis.js";
import { type Content, html } from "../../page/html.js";
import { formatNumber, formatPercent, isNumber } from "../../page/numbers.js";
import { COLOR } from "../../page/palette.js";
import { captioned } from "../../page/parts.js";
import { brief, CHARACTER, type Figure, fit, rect, round, svg, text, tipped } from "./svg.js";

const ROW = 22;
const SOFT_BLUE = "#6ba3cf";

export interface Row<Value> {
  readonly label: string;
  readonly value: Value;
  /** Whether it stands for all series. */
  readonly whole?: boolean;
}

export interface Caption {
  readonly title: string;
  readonly note: string;
}

interface Layout<Value> {
  /** Each at a share of the axis. */
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  readonly height?: (row: Row<Value>) => number;
  /** Pixels kept free on the right. */
  readonly margin?: number;
  /** In a box whose top left corner is the origin. */
  readonly draw: (row: Row<Value>, width: number, height: number) => Content;
}

function labelRoom(labels: readonly string[], width: number): number {
  return (
    Math.min(0.36 * width, Math.max(0, ...labels.map(({ length }) => length)) * CHARACTER + 1) + 10
  );
}

function rowLabel(label: string, room: number, y: number): Content {
  return tipped(
    label,
    html`<text class="name" x="${round(room - 10)}" y="${y + 4}" text-anchor="end">${fit(label, room - 10)}</text>`,
  );
}

function rowChart<Value>(
  caption: Caption,
  rows: readonly Row<Value>[],
  layout: Layout<Value>,
): Figure {
  return (width) => {
    const alone = rows.length === 1 && rows[0]?.whole;
    const left = alone
      ? 14
      : labelRoom(
          rows.map(({ label }) => label),
          width,
        );
    const inner = width - left - (layout.margin ?? 16);
    let bottom = 0;
    const drawn = rows.map((row) => {
      const [top, height] = [bottom, layout.height?.(row) ?? ROW];
      bottom += height + (row.whole && !alone ? 8 : 0);
      const body = html`<g transform="translate(${round(left)},${top})">${layout.draw(row, inner, height)}</g>`;
      return [!alone && rowLabel(row.label, left, top + height - ROW / 2), body];
    });
    let free = -Infinity;
    const axis = layout.ticks.map(({ at, label }) => {
      const [x, half] = [left + at * inner, (label.length * CHARACTER) / 2];
      if (x - half < free) return null;
      free = x + half + 4;
      return [rect(x - 0.5, 0, 1, bottom + 4, COLOR.grid), text(x, bottom + 17, label, "middle")];
    });
    const height = bottom + (axis.length > 0 ? 22 : 2);
    return captioned(
      caption.title,
      caption.note,
      svg(`${caption.title}. ${caption.note}`, width, height, [axis, drawn]),
    );
  };
}

export function bars(
  caption: Caption,
  rows: readonly Row<number | null>[],
  tip: (value: number, at: number) => string,
): Figure {
  const { place } = valueAxis(
    rows.map(({ value }) => value),
    true,
  );
  return rowChart(caption, rows, {
    ticks: [],
    margin: 48,
    draw(row, width) {
      if (!isNumber(row.value)) return null;
      const [from = 0, to = 0] = [place(0), place(row.value)].sort((a, b) => a - b);
      return tipped(`${row.label}\n${tip(row.value, rows.indexOf(row))}`, [
        rect(from * width, 4, Math.max(1, (to - from) * width), ROW - 8, COLOR.blue),
        text(to * width + 5, 15, brief(row.value), "start"),
      ]);
    },
  });
}

/** Logarithmic where the boxes' sizes differ by orders of magnitude; 0 then has the left end. */
function boxAxis(boxes: readonly (readonly number[])[]) {
  const all = boxes.flat();
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const typical = Math.min(
    ...boxes.flatMap((box) => box.slice(1, 4).find((value) => value > 0) ?? []),
  );
  if (least < 0 || !(most > 50 * typical)) {
    const { ticks, place } = valueAxis(all, true);
    return {
      place,
      ticks: ticks.map(({ at, label }) => ({ at, label: label.join("") })),
      isLog: false,
    };
  }
  const top = Math.ceil(Math.log10(most));
  const bottom = Math.max(
    top - 8,
    Math.floor(Math.log10(Math.min(...all.filter((value) => value > 0)))),
  );
  const start = least < 10 ** bottom ? bottom - 1 : bottom;
  const place = (value: number) => Math.max(0, (Math.log10(value) - start) / (top - start));
  const ticks = Array.from({ length: top - start + 1 }, (_, at) => ({
    at: at / (top - start),
    label: start + at < bottom ? "0" : brief(Number(`1e${start + at}`)),
  }));
  const every = Math.ceil(ticks.length / 5);
  return { place, ticks: ticks.filter((_, at) => at % every === 0), isLog: true };
}

export function boxes(title: string, rows: readonly Row<readonly (number | null)[]>[]): Figure {
  const { place, ticks, isLog } = boxAxis(rows.map(({ value }) => value.filter(isNumber)));
  return rowChart({ title, note: isLog ? "On a logarithmic scale" : "On a linear scale" }, rows, {
    ticks,
    draw({ label, value, whole }, width) {
      if (!value.every(isNumber)) return null;
      const [least = 0, low = 0, middle = 0, high = 0, most = 0] = value.map(
        (one) => place(one) * width,
      );
      const [a, b, c, d, e] = value.map((one) => formatNumber(one));
      return tipped(`${label}\nMedian ${c}\nMiddle half ${b} to ${d}\nAll ${a} to ${e}`, [
        rect(0, 0, width, ROW, "transparent"),
        rect(least, 10.5, most - least, 1, COLOR.muted),
        rect(low, 5, high - low, 12, whole ? COLOR.blue : SOFT_BLUE),
        rect(middle - 1, 3, 2, 16, COLOR.ink),
      ]);
    },
  });
}

export interface Bins {
  /** One more than there are bins, which are drawn equally wide. */
  readonly edges: readonly string[];
  /** Words for a bin's content, such as "12 series". */
  readonly amount: (value: number) => string;
  /** Label every `every`th edge. */
  readonly every?: number;
  /** For each row, a share of the axis to mark. */
  readonly marks?: readonly (number | null)[];
}

/** Each row is scaled to its own tallest bin, so that small levels show their shape too. */
export function histograms(
  caption: Caption,
  rows: readonly Row<readonly number[]>[],
  bins: Bins,
): Figure {
  const { edges, amount, every = 1, marks } = bins;
  const count = edges.length - 1;
  return rowChart(caption, rows, {
    ticks: edges.flatMap((label, at) => (at % every === 0 ? [{ at: at / count, label }] : [])),
    height: ({ whole }) => (whole ? (rows.length > 1 ? 84 : 130) : ROW),
    draw(row, width, height) {
      const { label, value, whole } = row;
      const [most, sum, step] = [
        Math.max(...value),
        value.reduce((a, b) => a + b, 0),
        width / count,
      ];
      const drawn = value.map((own, at) => {
        if (!(own > 0)) return null;
        const tall = Math.max(1, (own / most) * (height - (whole ? 16 : 4)));
        const range = `${at > 0 ? "Over " : ""}${edges[at]}, up to ${edges[at + 1]}`;
        const isNamed = whole && (step > 26 || at === value.indexOf(most));
        const share = own / sum < 0.005 ? "<1%" : formatPercent(own / sum);
        return tipped(`${label}\n${range}: ${amount(own)} (${formatPercent(own / sum, 1)})`, [
          rect(at * step, 0, step, height, "transparent"),
          rect(at * step + 0.5, height - tall, step - 1, tall, whole ? COLOR.blue : SOFT_BLUE),
          Boolean(isNamed) && text((at + 0.5) * step, height - tall - 4, share, "middle"),
        ]);
      });
      const mark = marks?.[rows.indexOf(row)];
      return [
        rect(0, height, width, 0.6, COLOR.axis),
        drawn,
        isNumber(mark) &&
          html`<circle cx="${round(mark * width)}" cy="${height}" r="3" fill="${COLOR.orange}" stroke="#fff"/>`,
      ];
    },
  });
}

/** Counts by two columns, as shades. */
export function matrix(
  caption: Caption,
  rows: readonly Row<readonly number[]>[],
  columns: readonly string[],
): Figure {
  return (width) => {
    const left = labelRoom(
      rows.map(({ label }) => label),
      width,
    );
    const step = Math.min(110, (width - left - 40) / columns.length);
    const isLevel = columns.every(({ length }) => length * CHARACTER < step - 4);
    const top = isLevel ? 18 : step < 11 ? 0 : labelRoom(columns, 330) * 0.87;
    const most = Math.max(...rows.map(({ value }) => Math.max(...value)));
    const heads = columns.map((label, at) => {
      const x = round(left + (at + 0.5) * step);
      if (isLevel) return text(x, 11, label, "middle");
      return (
        top > 0 &&
        html`<text transform="translate(${x + 3},${round(top - 4)})rotate(-60)">${fit(label, 120)}</text>`
      );
    });
    const cells = rows.map(({ label, value }, row) => [
      rowLabel(label, left, round(top + (row + 0.5) * ROW)),
      rect(left, top + row * ROW, step * columns.length - 1, ROW - 1, COLOR.wash),
      value.map((own, at) => {
        if (own === 0) return null;
        const [x, y] = [left + at * step, top + row * ROW];
        return tipped(`${label} and ${columns[at]}\n${formatNumber(own)} series`, [
          rect(x, y, step - 1, ROW - 1, `hsl(206,62%,${Math.round(91 - (28 * own) / most)}%)`),
          step > 8 + brief(most).length * CHARACTER &&
            html`<text class="name" x="${round(x + step / 2)}" y="${round(y + 15)}" text-anchor="middle">${brief(own)}</text>`,
        ]);
      }),
    ]);
    return captioned(
      caption.title,
      caption.note,
      svg(caption.title, width, top + rows.length * ROW, [heads, cells]),
    );
  };
}
