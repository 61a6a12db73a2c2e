import { Table } from "@foretide/preprocess";
import * as functions from "@foretide/preprocess/spatiotemporal";

const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const mapEntries = (object, map) => Object.fromEntries(Object.entries(object).map(map));

/** Recorded tables become Tables, and the names of arguments camelCase. Null is a default. */
function toArguments(given) {
  const convert = (value) => {
    if (value?.temporal_data) return toArguments(value);
    if (!value?.columns) return value ?? undefined;
    const cells = (at) => value.rows.map((row) => row[at]);
    return Table.fromColumns(
      Object.fromEntries(value.columns.map((name, at) => [name, cells(at)])),
    );
  };
  return mapEntries(given, ([name, value]) => [camelCase(name), convert(value)]);
}

function toRecorded(result, named) {
  if (result instanceof Table) {
    const columns = result.names;
    const ids = columns.filter(
      (name) => /^(spatial|temporal) id/.test(name) || named.includes(name),
    );
    return { columns, ids, rows: result.toRows().map((row) => columns.map((name) => row[name])) };
  }
  if (Array.isArray(result)) return result.map((item) => toRecorded(item, named));
  if (result === null || typeof result !== "object") return result;
  return mapEntries(result, ([name, part]) => [name, toRecorded(part, named)]);
}

function adapt(name, call) {
  return async (given) => {
    const { data, verbose: _, ...options } = toArguments(given);
    const roles = Object.entries(options.columnIdentifier ?? {});
    const ids = roles.filter(([role]) => role.includes(" id")).map(([, column]) => column);
    const result = toRecorded(await call(data, options), ids);
    // For one history length stpredict gives the table itself, not a list of one.
    return name === "preprocess_data" && typeof options.historyLength !== "object"
      ? result[0]
      : result;
  };
}

/** By stpredict's function name. */
export const tableFunctions = mapEntries(functions, ([exported, call]) => {
  const name = exported.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return [name, adapt(name, call)];
});
