import { around, type Box, centreOf, distance, sizeOf } from "./box.js";
import type { Part } from "./geojson.js";
import type { Shape } from "./match.js";

/** One polygon or point of a shape. */
export interface Piece {
  readonly shape: Shape;
  readonly rings: Part;
  readonly box: Box;
}

const MOST_INSETS = 6;
/** A gap counts as far once it passes this share of the main region's size. */
const FAR = 0.1;

/** The largest piece of each unit, for the four fifths of them that are nearest the middle. */
function core(pieces: readonly Piece[]): Piece[] {
  const bySize = pieces.toSorted((a, b) => sizeOf(a.box) - sizeOf(b.box));
  const largest = new Map(bySize.map((piece) => [piece.shape.unit, piece]));
  largest.delete(null);
  const all = [...largest.values()];
  const median = (axis: 0 | 1) =>
    all.map(({ box }) => centreOf(box)[axis]).sort((a, b) => a - b)[all.length >> 1] ?? 0;
  const [x, y] = [median(0), median(1)];
  const away = ({ box }: Piece) => distance(box, { x0: x, x1: x, y0: y, y1: y });
  return all.sort((a, b) => away(a) - away(b)).slice(0, Math.ceil(0.8 * all.length));
}

/** Takes from `rest` all that can be reached from `seed` in hops no longer than `reach`. */
function gather(seed: Box, rest: Set<Piece>, reach: number): Piece[] {
  const region: Piece[] = [];
  let box = seed;
  for (let before = -1; region.length > before; ) {
    before = region.length;
    for (const piece of rest) {
      if (distance(box, piece.box) > reach) continue;
      region.push(piece);
      rest.delete(piece);
      box = around([{ box }, piece]);
    }
  }
  return region;
}

/**
 * The main region, and then any far-off ones, such as Alaska, that would shrink it if they were
 * drawn in place. Far-off regions that hold no unit are left out.
 */
export function splitRegions(pieces: readonly Piece[]): Piece[][] {
  const rest = new Set(pieces);
  const seed = around(core(pieces));
  const main = gather(seed, rest, FAR * sizeOf(seed));
  const size = sizeOf(around(main));
  const far: Piece[][] = [];
  for (const piece of rest) {
    if (piece.shape.unit === null) continue;
    if (far.length === MOST_INSETS) return [[...pieces]];
    far.push(gather(piece.box, rest, FAR * size));
  }
  const together = [main, ...far].flat();
  if (sizeOf(around(together)) <= 1.4 * size) return [together];
  return [main, ...far.sort((a, b) => around(a).x0 - around(b).x0)];
}
