export type Parameters = Readonly<Record<string, number>>;

/** A loss after some work: epochs, or shares of a full fit. */
export interface Reading {
  readonly step: number;
  readonly loss: number;
}

/** One try, as plain JSON. */
export interface TuningTrial {
  /** From 1. */
  readonly number: number;
  readonly parameters: Parameters;
  readonly state: "complete" | "pruned" | "failed";
  /** Its validation loss; if pruned, as far as it got. Null if it failed. */
  readonly loss: number | null;
  readonly curve: readonly Reading[];
  readonly seconds: number;
  readonly error: string | null;
}

const STATES = ["complete", "pruned", "failed"];

/** Best first. Losses compare only after equal work, so those that got further come first. */
export function ranked(trials: readonly TuningTrial[]): TuningTrial[] {
  const reach = ({ state, curve }: TuningTrial): number =>
    state === "pruned" ? (curve.at(-1)?.step ?? 0) : 0;
  return trials.toSorted(
    (a, b) =>
      STATES.indexOf(a.state) - STATES.indexOf(b.state) ||
      reach(b) - reach(a) ||
      (a.loss ?? 0) - (b.loss ?? 0),
  );
}
