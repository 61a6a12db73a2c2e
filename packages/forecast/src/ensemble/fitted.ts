// What forecasts in the end: the fitted members of an ensemble, or one model with all the weight.

import type { SavedModel } from "@foretide/models";
import { BASELINES } from "../options.js";
import type { Pipeline, PointForecast, Recipe } from "../pipeline.js";
import type { Registry } from "../plugins.js";
import type { TargetEncoding } from "../target-encoding.js";
import { ENSEMBLE, mix } from "./mix.js";

export interface FittedMember extends Pipeline {
  readonly weight: number;
}

/** An ensemble's `state`. Heaviest first. */
type SavedMembers = readonly { readonly weight: number; readonly model: SavedModel }[];

/** From each member's forecast. */
export function mixPoints(
  parts: readonly PointForecast[],
  members: readonly FittedMember[],
): Omit<PointForecast, "failures"> {
  const warnings = parts.flatMap((part) => part.warnings);
  return {
    values: mix(
      parts.map(({ values }) => values),
      members.map(({ weight }) => weight),
    ),
    bounds: (parts[0] as PointForecast).bounds,
    warnings: [...new Map(warnings.map((warning) => [warning.message, warning])).values()],
  };
}

export function saveMembers(members: readonly FittedMember[]): SavedModel {
  const state: SavedMembers = members.map(({ weight, model }) => ({ weight, model: model.save() }));
  const { model } = state[0] as SavedMembers[number];
  return state.length === 1 ? model : { ...model, name: ENSEMBLE, options: {}, state };
}

export function restoreMembers(
  saved: SavedModel,
  recipe: Recipe,
  encoding: TargetEncoding | undefined,
  registry: Registry,
): FittedMember[] {
  const members =
    saved.name === ENSEMBLE ? (saved.state as SavedMembers) : [{ weight: 1, model: saved }];
  return members.map(({ weight, model }) => ({
    weight,
    model: registry.model(model.name).restore(model),
    // The naive models see the target as it is.
    ...(BASELINES.includes(model.name)
      ? { recipe: { ...recipe, targetMode: "normal" }, encoding: undefined }
      : { recipe, encoding }),
  }));
}
