import { Table, toPanel } from "@foretide/preprocess";
import { expect } from "vitest";

/** Every sample of an epoch, without its padding, with columns by name. */
export function samplesOf(dataset, options = {}) {
  const { xReals, xCategoricals } = dataset.variables;
  return [...dataset.batches(options)].flatMap((batch) =>
    Array.from({ length: batch.size }, (_, at) => {
      const [encoder, decoder] = [batch.encoderLengths[at], batch.decoderLengths[at]];
      const columns = ({ steps, reals, codes }, length) => {
        const read = (values, names) =>
          names.map((name, column) => [
            name,
            Array.from(
              { length },
              (_, step) => values[(at * steps + step) * names.length + column],
            ),
          ]);
        return Object.fromEntries([...read(reals, xReals), ...read(codes, xCategoricals)]);
      };
      const row = (values, steps, length) => [...values.subarray(at * steps, at * steps + length)];
      return {
        series: batch.series[at],
        origin: batch.origins[at],
        encoder,
        decoder,
        statics: columns(batch.statics, 1),
        past: columns(batch.encoder, encoder),
        future: columns(batch.decoder, decoder),
        history: batch.targets.map((target) => row(target.encoder, batch.encoder.steps, encoder)),
        labels: batch.targets.map((target) => row(target.decoder, batch.decoder.steps, decoder)),
        scales: batch.targets.map((target) => row(target.scale, 2, 2)),
        weight: batch.weight && row(batch.weight, batch.decoder.steps, decoder),
      };
    }),
  );
}

/** `[series, origin, encoder length, decoder length]` of each sample. */
export function windowsOf(dataset, options = {}) {
  return samplesOf(dataset, options).map(({ series, origin, encoder, decoder }) => [
    series,
    origin,
    encoder,
    decoder,
  ]);
}

/** Series by id, from time 0. An item is the target `y`, or a row's other columns. */
export function tableOf(series: Record<string, unknown[]>) {
  return Table.fromRows(
    Object.entries(series).flatMap(([id, items]) =>
      items.map((item, t) => ({
        id,
        t,
        ...(typeof item === "object" && item ? item : { y: item }),
      })),
    ),
  );
}

export function panelOf(series: Record<string, unknown[]>, options = {}) {
  return toPanel(tableOf(series), { id: "id", time: "t", target: "y", ...options });
}

export const ROLES = { timeIdx: "t", groupIds: ["id"], target: "y" };

export const upTo = (length: number) => Array.from({ length }, (_, at) => at + 1);

export function expectClose(found, wanted, tolerance = 1e-5) {
  const [ours, theirs] = [found.flat(), wanted.flat()];
  const isClose = (value, at) =>
    Math.abs(value - theirs[at]) <= tolerance * Math.max(1, Math.abs(theirs[at]));
  expect(ours.map((value, at) => (isClose(value, at) ? theirs[at] : value))).toEqual(theirs);
}
