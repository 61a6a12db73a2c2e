import { type Box, boxOf, centreOf } from "./box.js";
import type { Position, Ring } from "./geojson.js";

const RADIANS = Math.PI / 180;

/** Whether these can be longitudes and latitudes. The slack is for rounding at the poles. */
export function isDegrees({ x0, y0, x1, y1 }: Box): boolean {
  return x0 >= -360.5 && x1 <= 360.5 && y0 >= -90.5 && y1 <= 90.5;
}

/** Joins up a ring that jumps from 180° east to 180° west. */
export function mend(ring: Ring): Ring {
  let turns = 0;
  const mended = ring.map(([x, y], i): Position => {
    const step = x - (ring[i - 1]?.[0] ?? x);
    if (Math.abs(step) > 300) turns -= Math.sign(step);
    return [x + 360 * turns, y];
  });
  const { x0, x1 } = boxOf(mended);
  // A ring round a pole, or a band round the globe, does span every longitude.
  return turns === 0 && x1 > x0 ? mended : ring;
}

/** The longitude of the map's left edge: where the widest empty stretch of the globe ends. */
export function westEdge(boxes: readonly Box[]): number {
  const spans = boxes
    .map(({ x0, x1 }) => ({ start: x0 + turnTo(-180, x0), width: x1 - x0 }))
    .sort((a, b) => a.start - b.start);
  let reached = spans.reduce((most, span) => Math.max(most, span.start + span.width), -180) - 360;
  // A map of the whole world keeps its usual edge.
  let widest = { gap: 45, edge: -180 };
  for (const { start, width } of spans) {
    if (start - reached > widest.gap) widest = { gap: start - reached, edge: start - 1 };
    reached = Math.max(reached, start + width);
  }
  return widest.edge;
}

/** The multiple of 360° that brings `x` into the turn that starts at `west`. */
export function turnTo(west: number, x: number): number {
  return -360 * Math.floor((x - west) / 360);
}

/** Lambert's azimuthal equal-area projection about the middle, up to the size of a continent. */
export function projectionFor(box: Box): (position: Position) => Position {
  if (box.x1 - box.x0 > 130) return (position) => position;
  const [lon0, lat0] = centreOf(box);
  const [sin0, cos0] = [Math.sin(lat0 * RADIANS), Math.cos(lat0 * RADIANS)];
  return ([lon, lat]) => {
    const [sin, cos] = [Math.sin(lat * RADIANS), Math.cos(lat * RADIANS)];
    const turn = (lon - lon0) * RADIANS;
    const k = Math.sqrt(2 / (1 + sin0 * sin + cos0 * cos * Math.cos(turn)));
    return [k * cos * Math.sin(turn), k * (cos0 * sin - sin0 * cos * Math.cos(turn))];
  };
}
