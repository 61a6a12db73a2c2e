// What the pointer does: tips, the linked cursor and zooming.

import { type Axis, type DrawnLine, drawnLines, zooms } from "./lines.js";

interface Spot {
  readonly axis: Axis;
  readonly place: number;
}

function lineOf(element: Element | null): DrawnLine | undefined {
  return drawnLines.get(element?.getAttribute("data-line") ?? "");
}

function closest(event: Event, selector: string): Element | null {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

function spotOn(chart: Element | null, { clientX }: MouseEvent): Spot | undefined {
  const [line, box] = [lineOf(chart), chart?.querySelector("svg")?.getBoundingClientRect()];
  if (!line || !box) return undefined;
  return { axis: line.axis, place: line.placeAt(((clientX - box.left) * line.width) / box.width) };
}

function set(element: Element | null, attributes: Record<string, number>): void {
  for (const [name, value] of Object.entries(attributes))
    element?.setAttribute(name, String(value));
}

/** While dragging, the cursor reaches back to `anchor`. */
function moveCursors(spot: Spot | undefined, anchor: Spot | undefined): void {
  for (const chart of document.querySelectorAll("[data-line]")) {
    const line = lineOf(chart);
    const here = spot && line?.axis === spot.axis ? line.read(spot.place) : undefined;
    const [x, back] = [here?.x ?? 0, (anchor && line?.read(anchor.place)?.x) ?? here?.x ?? 0];
    set(chart.querySelector(".cursor"), {
      x: Math.min(x, back) - 0.5,
      width: here ? Math.abs(x - back) + 1 : 0,
    });
    set(chart.querySelector("circle"), {
      cx: x,
      cy: here?.y ?? 0,
      r: (here?.y ?? null) === null ? 0 : 4,
    });
    const reading = chart.querySelector<HTMLElement>(".reading");
    const words = here?.text ?? reading?.dataset.note ?? "";
    if (!reading || reading.textContent === words) continue;
    reading.textContent = words;
    reading.classList.toggle("live", here !== undefined);
  }
}

function moveTip(event: MouseEvent): void {
  const [tip, words] = [
    document.getElementById("tip"),
    closest(event, "[data-tip]")?.getAttribute("data-tip"),
  ];
  if (!tip) return;
  tip.hidden = !words;
  tip.textContent = words ?? "";
  tip.style.left = "0";
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 10)}px`;
  const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 12, room))}px`;
}

export function followPointer(onZoom: () => void): void {
  let drag: { chart: Element | null; anchor: Spot } | undefined;
  const move = (event: PointerEvent) => {
    moveTip(event);
    moveCursors(spotOn(drag?.chart ?? closest(event, "[data-line]"), event), drag?.anchor);
  };
  addEventListener("pointermove", move);
  addEventListener("pointerdown", (event) => {
    const chart = closest(event, "[data-line]");
    const anchor = spotOn(chart, event);
    drag = anchor && event.button === 0 ? { chart, anchor } : undefined;
    move(event);
  });
  addEventListener("pointercancel", () => {
    drag = undefined;
  });
  addEventListener("pointerup", (event) => {
    const [from, to] = [drag?.anchor, spotOn(drag?.chart ?? null, event)];
    drag = undefined;
    if (!from || !to || Math.abs(from.place - to.place) < 2) return;
    zooms.set(from.axis, [Math.min(from.place, to.place), Math.max(from.place, to.place)]);
    onZoom();
  });
  addEventListener("dblclick", (event) => {
    const line = lineOf(closest(event, "[data-line]"));
    if (line && zooms.delete(line.axis)) onZoom();
  });
}
