/** A value at a position along the time axis. `null` breaks a line. */
export interface Point {
  readonly x: number;
  readonly y: number | null;
}

export interface Span {
  readonly x: number;
  readonly low: number;
  readonly high: number;
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Keeps the ends, the gaps, and the highest and lowest of every `size` points. */
export function thinLine(points: readonly Point[], size: number): readonly Point[] {
  if (size <= 2) return points;
  const extremes = new Set(
    chunks(points, size).flatMap((chunk) => {
      const sorted = chunk.filter(({ y }) => y !== null).sort((a, b) => (a.y ?? 0) - (b.y ?? 0));
      return [sorted[0], sorted.at(-1)];
    }),
  );
  const isBreak = (i: number) => (points[i]?.y ?? null) === null;
  return points.filter(
    (point, i) => extremes.has(point) || isBreak(i - 1) || isBreak(i) || isBreak(i + 1),
  );
}

/** Merges every `size` spans into their envelope, so that a thinned band is never narrower. */
export function thinBand(spans: readonly Span[], size: number): readonly Span[] {
  if (size <= 1) return spans;
  const merged = chunks(spans, size).map((chunk) =>
    chunk.reduce((a, b) => ({
      x: a.x,
      low: Math.min(a.low, b.low),
      high: Math.max(a.high, b.high),
    })),
  );
  const [tail, last] = [merged.at(-1), spans.at(-1)];
  return tail && last && tail.x < last.x ? [...merged, { ...tail, x: last.x }] : merged;
}
