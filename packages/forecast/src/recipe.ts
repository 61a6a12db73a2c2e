import type { Inspection, Panel, Table } from "@foretide/preprocess";
import { describeColumns, findSeason } from "@foretide/preprocess/internal";
import { type Hierarchy, withTotals } from "./hierarchy/levels.js";
import type { Settings } from "./options.js";
import type { Recipe } from "./pipeline.js";
import { readSource, type Source, targetWindowOf } from "./source.js";

/** The test window has no say in it. */
function seasonBeforeTest(panel: Panel, { horizon, run }: Settings): Promise<number> {
  const { training } = panel.with({ covariates: [] }).holdOut(horizon);
  return findSeason(training.seriesCount > 0 ? training : panel, run);
}

export interface ReadJob {
  readonly source: Source;
  readonly recipe: Recipe;
  readonly hierarchy: Hierarchy | undefined;
  /** All that the results say of the table, which can therefore be freed. */
  readonly input: Pick<Inspection, "rows" | "columns"> & { readonly name: string | undefined };
}

/** Reads the table, and settles what happens around every model. */
export async function readJob(table: Table, settings: Settings): Promise<ReadJob> {
  const source = await readSource(table, settings.source);
  const season = settings.season ?? (await seasonBeforeTest(source.panel, settings));
  const { lowerBound, seed, hierarchy: levels, run } = settings;
  const { fill, targetMode } = settings.source;
  const targetWindow = targetWindowOf(source.panel, season, settings.source);
  const { panel, hierarchy } = await withTotals(source.panel, levels, fill, run);
  return {
    source: { ...source, panel },
    recipe: { season, fill, lowerBound, seed, targetMode, targetWindow, longRunScales: true },
    hierarchy,
    input: {
      name: table.source?.name,
      rows: table.rowCount,
      columns: describeColumns(table, source.original, settings.source),
    },
  };
}
