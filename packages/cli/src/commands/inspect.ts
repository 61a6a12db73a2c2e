import {
  futureRows,
  inspect,
  type PanelOptions,
  Table,
  toCsv,
  toPanel,
} from "@foretide/preprocess";
import { type InputFlags, readInputs } from "../input.js";
import { formatShape, formatTable, print, printJson, printWarnings } from "../print.js";

interface Flags
  extends Omit<InputFlags, "spatialScaleTable" | "neighbours">,
    Omit<PanelOptions, keyof InputFlags> {
  readonly json?: boolean;
  readonly futureRows?: number;
}

/** The rows to forecast, with an empty column for each known one. */
async function printFutureRows(table: Table, options: PanelOptions, steps: number): Promise<void> {
  const panel = await toPanel(table, { ...options, horizon: undefined });
  const rows = futureRows(panel, steps);
  const known = panel.covariates.filter(({ role }) => role === "known");
  const values = new Float64Array(rows.rowCount).fill(Number.NaN);
  const template = new Table([
    ...rows.columns,
    ...known.map(({ name }) => ({ name, type: "number" as const, values })),
  ]);
  for (const chunk of toCsv(template)) process.stdout.write(chunk);
}

export async function run(
  file: string,
  { json, futureRows: steps, ...flags }: Flags,
  signal: AbortSignal,
): Promise<void> {
  const { table, options } = await readInputs(file, flags, [flags.id ?? []].flat(), signal);
  if (steps !== undefined) return printFutureRows(table, options, steps);
  const found = await inspect(table, options);
  if (json) return printJson(found);
  const lengths =
    found.shortest === found.longest ? found.longest : `${found.shortest} to ${found.longest}`;
  print(
    formatShape(found),
    `From ${found.start} to ${found.end}${found.dateOrder ? `, read ${found.dateOrder}` : ""}; ${lengths} steps per series`,
    "",
    ...formatTable(
      ["column", "role", "type", ""],
      found.columns.map(({ name, role, type, inferred }) => [
        name,
        role,
        type,
        inferred ? "inferred" : "",
      ]),
    ),
  );
  printWarnings(found.warnings);
}
