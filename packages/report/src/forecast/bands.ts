import { formatPercent } from "../page/numbers.js";

/** `low`, `high` and `index` are positions in the list of quantile levels. */
export interface Fan {
  /** Outermost first. */
  readonly bands: readonly {
    readonly low: number;
    readonly high: number;
    /** Such as "80% range". */
    readonly name: string;
    /** The name, and which levels bound it where that is not the obvious pair. */
    readonly label: string;
    readonly fill: string;
  }[];
  /** A level with no partner, which is drawn as a line. */
  readonly single: { readonly index: number; readonly label: string } | null;
  /** Whether some inner bands are left out. */
  readonly partial: boolean;
}

/** Light to dark, by the number of bands. More than four shades cannot be told apart. */
const FILLS = [
  [],
  ["#b9d5ec"],
  ["#cfe2f3", "#a2c6e6"],
  ["#d6e6f5", "#b5d2eb", "#90bbe0"],
  ["#d9e8f6", "#bfd8ee", "#a2c6e6", "#84b3dd"],
];

const percent = (share: number) => formatPercent(share, 4);

/** Pairs levels from the outside in: 0.05, 0.25, 0.5, 0.75, 0.95 gives a 90% and a 50% band. */
export function fanOf(levels: readonly number[]): Fan {
  const pairs = Math.floor(levels.length / 2);
  const fills = FILLS[Math.min(pairs, FILLS.length - 1)] ?? [];
  const bands = fills.map((fill, i) => {
    const low = Math.floor((i * pairs) / fills.length);
    const high = levels.length - 1 - low;
    const [from, to] = [levels[low] ?? 0, levels[high] ?? 1];
    const name = `${percent(to - from)} range`;
    const isCentred = Math.abs(from + to - 1) < 1e-9;
    const tails = `${percent(from)} chance below, ${percent(1 - to)} above`;
    return { low, high, name, label: isCentred ? name : `${name} (${tails})`, fill };
  });
  const middle = levels.length % 2 === 1 ? levels[pairs] : undefined;
  // Inside a band, the median would only double the forecast line.
  const single =
    middle === undefined || (middle === 0.5 && pairs > 0)
      ? null
      : { index: pairs, label: `${percent(middle)} chance of a value below this line` };
  return { bands, single, partial: bands.length < pairs };
}
