import type { Position, Ring } from "./geojson.js";

/** In drawing units, which are at most about a pixel. */
const TOLERANCE = 0.6;

/** Douglas–Peucker: drops the points that move the outline by less than the tolerance. */
function simplify(ring: Ring): Ring {
  const kept = new Set([0, ring.length - 1]);
  const pending: [number, number][] = [[0, ring.length - 1]];
  for (const [first, last] of pending) {
    const [ax, ay] = ring[first] as Position;
    const [bx, by] = ring[last] as Position;
    const [dx, dy] = [bx - ax, by - ay];
    let [farthest, most] = [-1, TOLERANCE ** 2];
    for (let i = first + 1; i < last; i++) {
      const [x, y] = ring[i] as Position;
      const share = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
      const along = Math.max(0, Math.min(1, share));
      const squared = (x - ax - along * dx) ** 2 + (y - ay - along * dy) ** 2;
      if (squared > most) [farthest, most] = [i, squared];
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    pending.push([first, farthest], [farthest, last]);
  }
  return ring.filter((_, i) => kept.has(i));
}

/** A ring as SVG path data in whole, relative steps. Empty if it is too small to see. */
export function ringPath(ring: Ring): string {
  const points = simplify(ring).map(([x, y]): Position => [Math.round(x), Math.round(y)]);
  if (new Set(points.map(String)).size < 3) return "";
  const [start, ...steps] = points
    .map(([x, y], i) => `${x - (points[i - 1]?.[0] ?? 0)} ${y - (points[i - 1]?.[1] ?? 0)}`)
    .filter((step, i) => i === 0 || step !== "0 0");
  return `M${start}l${steps.join(" ").replaceAll(" -", "-")}z`;
}

export function dotPath([x, y]: Position, radius: number): string {
  const half = `a${radius} ${radius} 0 0 0`;
  return `M${Math.round(x) - radius} ${Math.round(y)}${half} ${2 * radius} 0${half}-${2 * radius} 0z`;
}
