// What the page and its script agree on.

import type { ExplorationData } from "@foretide/preprocess/explore";

interface Line {
  readonly name: string;
  /** One for each step. `null` is padding, or hidden from the network. */
  readonly values: readonly (number | null)[];
}

/** A window as a network sees it. */
export interface ProcessedSample {
  /** Names the series. */
  readonly label: string;
  /** The time at which the horizon starts. */
  readonly origin: string | number;
  /** Numbers are scaled. */
  readonly statics: readonly { readonly name: string; readonly value: string | number }[];
  /** The steps before the horizon, padding included. */
  readonly history: number;
  /** For each step: 1 for data, and 0 for padding. */
  readonly mask: readonly number[];
  /** In their own units, as the loss sees them, with the centre and scale of their input. */
  readonly targets: readonly (Line & { readonly center: number; readonly scale: number })[];
  /** The numeric inputs that change over time, scaled, with the targets first. */
  readonly inputs: readonly Line[];
}

export interface PageData {
  readonly exploration: ExplorationData | null;
  readonly windows: readonly ProcessedSample[];
}

/** The names of the page's controls. Each holds a number: a place in a list, or 0 and 1. */
export type Control =
  | "group"
  | "allLevels"
  | "against"
  | "measure"
  | "numeric"
  | "categorical"
  | "lag"
  | "sample"
  | "window";

/** The places that the script draws in. */
export type View =
  | "timeline"
  | "sizes"
  | "pairs"
  | "boxes"
  | "variation"
  | "quarters"
  | "history"
  | "numeric"
  | "categorical"
  | "samples"
  | "sample"
  | "window";

export function lagName(lag: number): string {
  if (lag === 0) return "same step";
  return `${Math.abs(lag)} step${Math.abs(lag) > 1 ? "s" : ""} ${lag > 0 ? "before" : "after"}`;
}
