/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// The script of the exploration report. It draws plain SVG on the axes of the other reports:
// Vega in the page would add 800 kB, and would need the right to run text as code.

import { html } from "../../page/html.js";
import type { Control, PageData, View } from "../content.js";
import { zooms } from "./lines.js";
import { followPointer } from "./pointer.js";
import { LEVELS_SHOWN, splitViews } from "./split-views.js";
import { timeViews, windowViews } from "./time-views.js";
import type { Drawer, Drawers } from "./view.js";

type Input = HTMLSelectElement | HTMLInputElement;

async function unpack(): Promise<PageData> {
  const text = atob(document.getElementById("data")?.textContent ?? "");
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")),
  ).json();
}

function choice(control: Control): number {
  const input = document.querySelector<Input>(`[name=${control}]`);
  return Number(input instanceof HTMLInputElement ? input.checked : (input?.value ?? 0));
}

function choose(control: Control, value: number): void {
  for (const input of document.querySelectorAll<Input>(`select[name=${control}]`))
    input.value = String(value);
}

/** Makes a function that draws the view if it is out of date. */
function painter(element: HTMLElement, { draw, axis }: Drawer): (width: number) => void {
  const asked = new Set<Control>();
  let drawnFor = "";
  const ask = (control: Control) => {
    asked.add(control);
    return choice(control);
  };
  return (width) => {
    const state = () => JSON.stringify([width, axis && zooms.get(axis), [...asked].map(choice)]);
    if (state() === drawnFor) return;
    const wasOpen = element.querySelector("details")?.open ?? false;
    element.innerHTML = html`${draw({ width, choice: ask })}`.markup;
    element.querySelector("details")?.toggleAttribute("open", wasOpen);
    drawnFor = state();
  };
}

/** Keeps the controls that depend on the split in step with it. */
function followSplit({ exploration }: PageData): void {
  const [group, toggle] = [choice("group"), document.getElementById("all-levels")];
  if (choice("against") === group) choose("against", group === 1 ? 2 : 1);
  if (!toggle?.lastElementChild) return;
  const levels = exploration?.groups[group]?.levels.length ?? 0;
  toggle.hidden = levels <= LEVELS_SHOWN;
  toggle.lastElementChild.textContent = `Show all ${levels} levels, not only the ${LEVELS_SHOWN} largest`;
}

function start(data: PageData): void {
  const { exploration, windows } = data;
  const drawers: Drawers = {
    ...(exploration && { ...timeViews(exploration), ...splitViews(exploration) }),
    ...windowViews(windows),
  };
  const painters = [...document.querySelectorAll<HTMLElement>("[data-view]")].map((element) =>
    painter(element, drawers[element.dataset.view as View] as Drawer),
  );
  const update = () => {
    followSplit(data);
    const width = Math.max(280, document.querySelector("main")?.clientWidth ?? 0);
    for (const paint of painters) paint(width);
  };
  const showCovariate = (at: number) => {
    const covariate = exploration?.summary.covariates[at];
    if (!exploration || !covariate) return;
    choose(covariate.categorical ? "categorical" : "numeric", at);
    choose("lag", exploration.lags.indexOf(covariate.best.lag));
    update();
  };
  addEventListener("change", ({ target }) => {
    // Two sections each have a list of lags.
    if (target instanceof HTMLSelectElement) choose(target.name as Control, Number(target.value));
    update();
  });
  for (const link of document.querySelectorAll<HTMLElement>("[data-covariate]")) {
    link.addEventListener("click", () => showCovariate(Number(link.dataset.covariate)));
  }
  addEventListener("resize", update);
  followPointer(update);
  update();
  document.body.dataset.ready = "";
}

unpack().then(start);
