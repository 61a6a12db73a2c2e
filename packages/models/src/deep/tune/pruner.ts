// Li et al., "A System for Massively Parallel Hyperparameter Tuning" (2020): asynchronous successive halving.

import type { Reading, TuningTrial } from "./trial.js";

/** One in so many goes on from each rung, and each rung is so many times the work of the last. */
export const REDUCTION = 3;

function isRung(step: number): boolean {
  return step === 1 || (step > 1 && step % REDUCTION === 0 && isRung(step / REDUCTION));
}

/** At steps 1, 3, 9 and so on, only the best third of those that got there go on, and always the best. */
export function shouldPrune(earlier: readonly TuningTrial[], { step, loss }: Reading): boolean {
  if (!isRung(step)) return false;
  const rivals = earlier.flatMap(({ curve }) => curve.filter((other) => other.step === step));
  const places = Math.max(Math.floor((rivals.length + 1) / REDUCTION), 1);
  return rivals.filter((rival) => rival.loss < loss).length >= places;
}
