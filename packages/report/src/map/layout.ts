import { around, type Box, boxOf, centreOf, sizeOf } from "./box.js";
import type { Position } from "./geojson.js";
import type { Shape } from "./match.js";
import { dotPath, ringPath } from "./path.js";
import { isDegrees, mend, projectionFor, turnTo, westEdge } from "./project.js";
import { type Piece, splitRegions } from "./regions.js";

/** The shapes as they are drawn, in a frame that is `WIDTH` wide. */
export interface Layout {
  readonly height: number;
  /** Largest first, so that an enclave or a point lies on top. */
  readonly outlines: readonly { readonly unit: string | null; readonly path: string }[];
  readonly insets: readonly { readonly frame: Box; readonly units: readonly string[] }[];
}

export const WIDTH = 1000;
/** With more shapes than this, borders and dots must be fine. */
export const CROWDED = 500;
const TALLEST = 760;
const MARGIN = 16;
const INSET = { width: 190, height: 130, gap: 12, caption: 36 };

function toPiece(shape: Shape, rings: Piece["rings"]): Piece {
  return { shape, rings, box: boxOf(rings[0] ?? []) };
}

function move({ shape, rings }: Piece, to: (position: Position) => Position): Piece {
  return toPiece(
    shape,
    rings.map((ring) => ring.map(to)),
  );
}

/** Keeps together what lies on both sides of 180°, such as the Aleutians or Fiji. */
function acrossDateLine(pieces: readonly Piece[]): Piece[] {
  const mended = pieces.map(({ shape, rings }) => toPiece(shape, rings.map(mend)));
  const west = westEdge(mended.map(({ box }) => box));
  return mended.map((piece) => {
    const turn = turnTo(west, centreOf(piece.box)[0]);
    return turn === 0 ? piece : move(piece, ([x, y]) => [x + turn, y]);
  });
}

/** Scales a region to the middle of `frame`, with north up. */
function fit(region: readonly Piece[], frame: Box): Piece[] {
  const box = around(region);
  const room = Math.min(
    (frame.x1 - frame.x0 - 2 * MARGIN) / (box.x1 - box.x0),
    (frame.y1 - frame.y0 - 2 * MARGIN) / (box.y1 - box.y0),
  );
  // A lone point has no size to scale.
  const scale = Number.isFinite(room) ? room : 1;
  const [[fromX, fromY], [toX, toY]] = [centreOf(box), centreOf(frame)];
  return region.map((piece) =>
    move(piece, ([x, y]) => [toX + (x - fromX) * scale, toY - (y - fromY) * scale]),
  );
}

function outlinesOf(pieces: readonly Piece[]): Layout["outlines"] {
  const byShape = new Map<Shape, Piece[]>();
  for (const piece of pieces) {
    if (!byShape.has(piece.shape)) byShape.set(piece.shape, []);
    byShape.get(piece.shape)?.push(piece);
  }
  const isPoint = ({ rings }: Piece) => rings[0]?.length === 1;
  const points = pieces.filter(isPoint);
  const radius = Math.round(Math.max(3, Math.min(13, 130 / Math.sqrt(points.length))));
  const speck = byShape.size > CROWDED ? 2 : 5;
  const areas = [...byShape]
    .map(([{ unit }, all]) => ({ unit, own: all.filter((piece) => !isPoint(piece)) }))
    .filter(({ own }) => own.length > 0)
    .map(({ unit, own }) => ({ unit, own, size: sizeOf(around(own)) }))
    .sort((a, b) => b.size - a.size)
    .map(({ unit, own }) => {
      const path = own.flatMap(({ rings }) => rings.map(ringPath)).join("");
      // A unit too small to see still has a value to show.
      const largest = own.reduce((a, b) => (sizeOf(b.box) > sizeOf(a.box) ? b : a)).box;
      const isSpeck = unit !== null && (path === "" || sizeOf(largest) < 2 * speck);
      return { unit, path: isSpeck ? dotPath(centreOf(largest), speck) : path };
    });
  const dots = points.map(({ shape, box }) => ({
    unit: shape.unit,
    path: dotPath(centreOf(box), radius),
  }));
  return [...areas.filter(({ path }) => path !== ""), ...dots];
}

/** Projects the shapes and places them, with far-off regions in a row of insets underneath. */
export function layOut(shapes: readonly Shape[]): Layout {
  const pieces = shapes.flatMap((shape) => shape.parts.map((rings) => toPiece(shape, rings)));
  const [main = [], ...far] = isDegrees(around(pieces))
    ? splitRegions(acrossDateLine(pieces)).map((region) => {
        const project = projectionFor(around(region));
        return region.map((piece) => move(piece, project));
      })
    : splitRegions(pieces);

  const { x0, y0, x1, y1 } = around(main);
  const natural = ((WIDTH - 2 * MARGIN) * (y1 - y0)) / (x1 - x0) || 0;
  const bottom = Math.round(Math.max(100, Math.min(TALLEST, natural + 2 * MARGIN)));
  const pitch = Math.min(INSET.width, Math.floor(WIDTH / far.length));
  const insets = far.map((region, i) => {
    const left = i * pitch + INSET.gap / 2;
    const frame = { x0: left, y0: bottom, x1: left + pitch - INSET.gap, y1: bottom + INSET.height };
    const units = [...new Set(region.flatMap(({ shape }) => shape.unit ?? []))];
    return { frame, units, placed: fit(region, frame) };
  });
  const placed = fit(main, { x0: 0, y0: 0, x1: WIDTH, y1: bottom });
  return {
    height: bottom + (far.length > 0 ? INSET.height + INSET.caption : 0),
    outlines: outlinesOf([...placed, ...insets.flatMap((inset) => inset.placed)]),
    insets,
  };
}
