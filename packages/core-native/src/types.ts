// The JSON that kernels take. The Rust types of the same names document each field.

export interface Calendar {
  readonly clock: "integer" | "millisecond" | "day" | "month";
  readonly step: number;
  readonly weekdays: number;
  readonly dayOfMonth: number;
  readonly timeOfDay: number;
  readonly dayShift: number;
  readonly utcOffset: number | null;
}

export type Estimate =
  | { readonly op: "zero" }
  | { readonly op: "lag"; readonly lag: number }
  | { readonly op: "mean" | "median" | "min" | "max"; readonly window: number }
  | {
      readonly op: "seasonLag";
      readonly period: number;
      readonly cycle: number;
      readonly shift: number;
    }
  | { readonly op: "seasonMean" | "seasonMedian"; readonly period: number; readonly cycles: number }
  | {
      readonly op: "profile";
      readonly period: number;
      readonly cycles: number;
      readonly window: number;
    };

export type TimeField = "hourOfDay" | "dayOfWeek" | "dayOfMonth" | "dayOfYear" | "seasonPhase";

export type Feature =
  | { readonly kind: "target"; readonly of: Estimate }
  | {
      readonly kind: "change" | "drift" | "roughness";
      readonly window: number;
      readonly lag: number;
    }
  | { readonly kind: "deviation" | "zeroShare"; readonly window: number }
  | { readonly kind: "smoothness" | "step" }
  | { readonly kind: "age"; readonly limit: number }
  | { readonly kind: "time"; readonly field: TimeField; readonly wave: "ramp" | "sine" | "cosine" }
  | { readonly kind: "phase"; readonly period: number; readonly wave: "ramp" | "sine" | "cosine" }
  | { readonly kind: "value"; readonly column: number }
  | { readonly kind: "equals"; readonly column: number; readonly code: number }
  | { readonly kind: "departure"; readonly column: number; readonly from: Estimate };

export interface Plan {
  readonly season: number;
  readonly base: Estimate;
  readonly scale?:
    | { readonly by: "change" | "level" }
    | { readonly by: "fixed"; readonly unit: number };
  readonly scaleWindow: number;
  readonly clip: number;
  readonly features: readonly Feature[];
}
