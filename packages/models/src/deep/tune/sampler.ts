// Bergstra et al., "Algorithms for Hyper-Parameter Optimization" (2011): the tree-structured
// Parzen estimator, with one joint kernel per trial. It works in the unit cube.

import { gaussian, type Random } from "../random.js";
import { type Parameters, ranked, type TuningTrial } from "./trial.js";

export interface Range {
  readonly low: number;
  readonly high: number;
  readonly log?: boolean | undefined;
  /** Values are multiples of it, as `low` and `high` must be. */
  readonly step?: number | undefined;
}

/** Each parameter's range may depend on those before it. */
export type Space = readonly (readonly [name: string, range: (earlier: Parameters) => Range])[];

type Point = readonly number[];

/** Trials drawn at random, before there is enough to learn from. */
const RANDOM_TRIALS = 8;
const GOOD_SHARE = 0.15;
const CANDIDATES = 32;

/** Half a step wider on each side, so that the ends are as likely as their neighbours. */
function axisOf({ low, high, log, step = 0 }: Range) {
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const start = to(low - step / 2);
  return { to, from, start, width: to(high + step / 2) - start };
}

function decode(space: Space, point: Point): Parameters {
  const parameters: Record<string, number> = {};
  for (const [at, [name, rangeOf]] of space.entries()) {
    const range = rangeOf(parameters);
    const { from, start, width } = axisOf(range);
    const exact = from(start + width * (point[at] as number));
    const { step, low, high } = range;
    const rounded = step ? Math.round(exact / step) * step : Number(exact.toPrecision(4));
    parameters[name] = Math.min(Math.max(rounded, low), high);
  }
  return parameters;
}

/** Undefined for a trial that left some parameter to its default. */
function encode(space: Space, parameters: Parameters): Point | undefined {
  if (space.some(([name]) => parameters[name] === undefined)) return undefined;
  return space.map(([name, rangeOf]) => {
    const { to, start, width } = axisOf(rangeOf(parameters));
    return width > 0 ? (to(parameters[name] as number) - start) / width : 0.5;
  });
}

/** A mixture of the uniform and a bell on each point, reflected at the cube's walls. */
function parzen(points: readonly Point[], dimensions: number) {
  // Scott's rule.
  const width = 0.2 * Math.max(points.length, 1) ** (-1 / (dimensions + 4));
  const bell = (gap: number): number =>
    Math.exp(-0.5 * (gap / width) ** 2) / (width * Math.sqrt(2 * Math.PI));
  const kernel = (centre: Point, point: Point): number =>
    centre.reduce((product, c, at) => {
      const x = point[at] as number;
      return product * (bell(x - c) + bell(x + c) + bell(2 - x - c));
    }, 1);
  return {
    density: (point: Point): number =>
      points.reduce((sum, centre) => sum + kernel(centre, point), 1) / (points.length + 1),
    draw(random: Random): Point {
      const centre = points[Math.floor(random() * (points.length + 1))];
      if (!centre) return Array.from({ length: dimensions }, random);
      return centre.map((c) => 1 - Math.abs(1 - (Math.abs(c + width * gaussian(random)) % 2)));
    },
  };
}

/** The next parameters: of some drawn near the good trials, those least like the others. */
export function suggest(space: Space, trials: readonly TuningTrial[], random: Random): Parameters {
  const seen = ranked(trials).flatMap(({ parameters, state }) => {
    const point = encode(space, parameters);
    return point ? [{ point, state }] : [];
  });
  if (seen.length < RANDOM_TRIALS) return decode(space, space.map(random));
  const points = seen.map(({ point }) => point);
  const sound = seen.filter(({ state }) => state !== "failed").length;
  const cut = Math.min(Math.ceil(GOOD_SHARE * points.length), sound);
  const good = parzen(points.slice(0, cut), space.length);
  const rest = parzen(points.slice(cut), space.length);
  const candidates = Array.from({ length: CANDIDATES }, () => good.draw(random));
  const gains = candidates.map((point) => good.density(point) / rest.density(point));
  return decode(space, candidates[gains.indexOf(Math.max(...gains))] as Point);
}
