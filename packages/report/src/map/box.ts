import type { Position, Ring } from "./geojson.js";

export interface Box {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export function boxOf(ring: Ring): Box {
  const box = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const [x, y] of ring) {
    box.x0 = Math.min(box.x0, x);
    box.y0 = Math.min(box.y0, y);
    box.x1 = Math.max(box.x1, x);
    box.y1 = Math.max(box.y1, y);
  }
  return box;
}

export function around(items: readonly { readonly box: Box }[]): Box {
  return boxOf(
    items.flatMap(({ box }): Position[] => [
      [box.x0, box.y0],
      [box.x1, box.y1],
    ]),
  );
}

/** The longer side. */
export function sizeOf({ x0, y0, x1, y1 }: Box): number {
  return Math.max(x1 - x0, y1 - y0);
}

export function centreOf({ x0, y0, x1, y1 }: Box): Position {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}

/** 0 if they touch. */
export function distance(a: Box, b: Box): number {
  return Math.hypot(Math.max(0, a.x0 - b.x1, b.x0 - a.x1), Math.max(0, a.y0 - b.y1, b.y0 - a.y1));
}
