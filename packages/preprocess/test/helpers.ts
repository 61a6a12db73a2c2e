import { futureRows, readTable, toPanel } from "../src/index.js";

export const read = (text, options?) => readTable(Buffer.from(text), options);

export const panelOf = async (text, options?) => toPanel(await read(text), options);

/** A one-series file with these times. */
export const withTimes = (times) =>
  `when,y\n${times.map((time, at) => `"${time}",${at}`).join("\n")}`;

/** The frequency of some times, and the times that follow them. */
export async function continued(times, options?, steps = 2) {
  const panel = await panelOf(withTimes(times), { time: "when", ...options });
  return [panel.frequency, ...futureRows(panel, steps).toColumns().when];
}

export const valuesOf = (panel) =>
  Object.fromEntries([...panel.starts.keys()].map((s) => [panel.label(s), [...panel.values(s)]]));

export const failure = (promise) =>
  promise.then(
    () => "no error",
    (error) => `${error.code}: ${error.message}`,
  );
