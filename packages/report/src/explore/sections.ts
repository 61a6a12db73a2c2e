import type { ExplorationData } from "@foretide/preprocess/explore";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount } from "../page/numbers.js";
import { section } from "../page/parts.js";
import { type Control, lagName, type ProcessedSample, type View } from "./content.js";

type Choices = readonly (readonly [value: number, text: string])[];

const ZOOM =
  "Point at a chart to read all of them at that time. Drag across one to zoom, and double-click to go back.";

function view(name: View): Html {
  return html`<div data-view="${name}"></div>`;
}

function select(name: Control, label: string, choices: Choices, chosen = choices[0]?.[0]): Html {
  const options = choices.map(
    ([value, text]) =>
      html`<option value="${value}"${value === chosen && " selected"}>${text}</option>`,
  );
  return html`<label>${label} <select name="${name}" autocomplete="off">${options}</select></label>`;
}

function controls(...items: Content[]): Html {
  return html`<div class="controls">${items}</div>`;
}

function numbered(texts: readonly string[]): Choices {
  return [...texts.entries()];
}

export function timelineSection(): Html {
  return section("timeline", "The whole over time", [
    html`<p class="note">${ZOOM}</p>`,
    view("timeline"),
  ]);
}

function statisticsSections({ statistics, groups }: ExplorationData, columns: Choices): Content {
  if (!statistics) return null;
  return [
    section("sizes", "Where the series and the volume are", [
      view("sizes"),
      groups.length > 2 && [
        controls(select("against", "Cross with", columns.slice(1), 2)),
        view("pairs"),
      ],
    ]),
    section("boxes", "How large the series are", [
      html`<p>Each series gives one number. A box holds the middle half of them, the mark is their median, and the line runs from the least to the greatest.</p>`,
      view("boxes"),
    ]),
    section("variation", "How much they vary", [
      html`<p>The coefficient of variation (CoV) is a series' standard deviation over its mean. Below 0.5 a series is steady; above 1 it is erratic, and errors will be large beside its level.</p>`,
      view("variation"),
      view("quarters"),
    ]),
    section("history", "How much history they have", view("history")),
  ];
}

function linkSections({ summary, measures, lags }: ExplorationData): Content {
  const ofKind = (categorical: boolean): Choices =>
    summary.covariates.flatMap((one, at) =>
      one.categorical === categorical ? [[at, one.name] as const] : [],
    );
  const [numeric, categorical] = [ofKind(false), ofKind(true)];
  const lagChoices = numbered(lags.map((lag) => `${lag}: ${lagName(lag)}`));
  const lag = select("lag", "Lag", lagChoices, lags.indexOf(summary.covariates[0]?.best.lag ?? 0));
  const score =
    "The MI score puts mutual information on the scale of a correlation, from 0 to 1; it also sees curved links.";
  return [
    numeric.length > 0 &&
      section("numeric", "Links to numeric covariates", [
        html`<p>Each series gives one number, after trends are differenced away. ${measures.includes("miScore") && score}</p>`,
        controls(
          select("numeric", "Covariate", numeric),
          lag,
          measures.includes("pearson") &&
            select("measure", "Correlation", numbered(["Pearson", "Spearman"])),
        ),
        view("numeric"),
      ]),
    categorical.length > 0 &&
      section("categorical", "Links to categorical covariates", [
        html`<p>How much the level tells about the target, from 0 (nothing) to 1.</p>`,
        controls(select("categorical", "Covariate", categorical), lag),
        view("categorical"),
      ]),
  ];
}

/** The charts that a static column splits, under a bar that stays in sight while they do. */
export function splitSections(data: ExplorationData): Html {
  const columns = numbered(
    data.groups.map(({ column, levels }) =>
      column === null ? "nothing" : `${column} (${formatCount(levels.length, "level")})`,
    ),
  );
  const hasCharts = data.statistics !== null || data.summary.covariates.length > 0;
  const bar = html`<div class="controls bar">${select("group", "Split the charts by", columns, 1)}<label id="all-levels"><input type="checkbox" name="allLevels" autocomplete="off"> <span></span></label></div>`;
  return html`<div>${hasCharts && columns.length > 1 && bar}${statisticsSections(data, columns)}${linkSections(data)}</div>`;
}

export function samplesSection({ samples }: ExplorationData): Content {
  if (samples.length === 0) return null;
  return section("samples", "Some series, as they are", [
    html`<p class="note">${ZOOM}</p>`,
    view("samples"),
    html`<h3>One series in detail</h3>`,
    controls(select("sample", "Series", numbered(samples.map(({ label }) => label)))),
    view("sample"),
  ]);
}

export function windowsSection(windows: readonly ProcessedSample[]): Content {
  if (windows.length === 0) return null;
  const choices = numbered(windows.map(({ label, origin }) => `${label}, from ${origin}`));
  return section("windows", "Windows, as the networks see them", [
    html`<p>Step 0 is the last of the history, and the horizon is tinted. An input that stops at step 0 is not known ahead.</p>`,
    controls(select("window", "Window", choices)),
    view("window"),
  ]);
}

export function exclusionsSection(notes: ExplorationData["summary"]["exclusions"]): Html {
  const items = notes.map(({ message }) => html`<li>${isolate(message)}</li>`);
  return section(
    "exclusions",
    "What the charts leave out",
    notes.length > 0
      ? html`<ul>${items}</ul>`
      : html`<p>Nothing: every series and column is counted.</p>`,
  );
}
