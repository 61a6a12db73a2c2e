import type { EnsembleMember, ReportData } from "@foretide/forecast";
import { type Content, html, isolate } from "../page/html.js";
import { formatPercent, MISSING } from "../page/numbers.js";
import { type Column, section, table } from "../page/parts.js";
import { describeModel } from "./candidates.js";
import { meter } from "./features.js";

const SHOWN_DRIVERS = 4;

function joined(parts: readonly Content[], separator: string): Content {
  return parts.map((part, at) => [at > 0 && separator, part]);
}

function nameCell({ model, settings }: EnsembleMember): Content {
  const notes = [describeModel(model), settings].flatMap((note) => (note ? [isolate(note)] : []));
  return html`${isolate(model)}<div class="note">${joined(notes, " · ")}</div>`;
}

function driversCell({ drivers, forms = [] }: EnsembleMember): Content {
  if (drivers.length === 0) return MISSING;
  const named = drivers
    .slice(0, SHOWN_DRIVERS)
    .map(({ driver, measure, value }) => [
      isolate(driver),
      measure === "importance" && html` <span class="note">${formatPercent(value)}</span>`,
    ]);
  const [commonest] = forms;
  return [
    joined(named, "; "),
    commonest !== undefined &&
      html`<div class="note">Commonest form: ${isolate(commonest.form)}</div>`,
  ];
}

export function membersSection({ members = [] }: Pick<ReportData, "members">): Content {
  if (members.length === 0) return null;
  const columns: Column<EnsembleMember>[] = [
    { heading: "Model", cell: nameCell },
    {
      heading: "Weight",
      kind: "number",
      cell: ({ weight }) => meter(weight, formatPercent(weight)),
    },
    { heading: "What drove it most", cell: driversCell },
  ];
  return section("members", "What the ensemble is made of", [
    html`<p>The forecast is a weighted average of these models' forecasts. Their errors differ, and so they partly cancel. The weights were chosen on the validation windows.</p>`,
    table(columns, members),
  ]);
}
