// The names of historical data's columns, written and read in one place.

import { type TargetMode, targetModes } from "../reshape/target-mode.js";

export const SPATIAL_ID = "spatial id";
export const TEMPORAL_ID = "temporal id";

export interface TargetKind {
  readonly targetMode: TargetMode;
  /** Of the moving average; 1 in other modes. */
  readonly window: number;
  /** The steps in an augmented window; 1 without augmentation. */
  readonly granularity: number;
}

export function targetName({ targetMode, window, granularity }: TargetKind): string {
  const mode = targetMode === "moving average" ? `${targetMode} on ${window} units` : targetMode;
  return `Target (${granularity > 1 ? `augmented with ${granularity} units - ` : ""}${mode})`;
}

const TARGET =
  /^Target(?: \((?:augmented with ([1-9]\d*) units - )?(?:(normal|cumulative|differential)|moving average on ([1-9]\d*) units)\))?$/;

/** Undefined if this is not the name of a target. */
export function readTargetName(name: string): TargetKind | undefined {
  const match = TARGET.exec(name);
  if (!match) return undefined;
  const [, granularity = 1, mode, window] = match;
  return {
    targetMode: window
      ? "moving average"
      : (targetModes.find((known) => known === mode) ?? "normal"),
    window: Number(window ?? 1),
    granularity: Number(granularity),
  };
}

/** A space parts a covariate from its time, so its own spaces become "_". */
function stemOf(covariate: string): string {
  return covariate.replace(/\s/g, "_");
}

/** Such as "x t-2", "x t" or "x t+1"; the bare name if `offset` is null. */
export function featureName(covariate: string, offset: number | null): string {
  if (offset === null) return stemOf(covariate);
  return `${stemOf(covariate)} t${offset > 0 ? "+" : ""}${offset || ""}`;
}

export function readFeatureName(name: string): { covariate: string; offset: number | null } {
  const [, stem, shift = 0] = /^(.+) t([+-]\d+)?$/.exec(name) ?? [];
  if (stem === undefined) return { covariate: name, offset: null };
  const offset = Number(shift);
  return { covariate: `${stem} t${offset > 0 ? "+" : ""}`, offset };
}
