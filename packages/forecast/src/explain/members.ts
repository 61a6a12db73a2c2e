// What an ensemble is made of, and what drove each member.

import type { Explanation, ModelCallOptions, RankedFeature } from "@foretide/models";
import { type Panel, Table } from "@foretide/preprocess";
import type { FittedMember } from "../ensemble/fitted.js";
import { explainPipeline } from "../pipeline.js";
import type { EnsembleMember } from "../report-types.js";
import { describeSettings } from "../results/settings.js";
import { countForms, importancesOf } from "./drivers.js";

const LISTED_DRIVERS = 5;
const REPEATED = new Map([
  ["naive", "last value"],
  ["seasonal-naive", "last season"],
]);

export interface Drivers {
  /** Of a single model. Importances of different models do not share a meaning, so they are not mixed. */
  readonly explanation: Explanation | undefined;
  /** Of the heaviest member that ranks features. */
  readonly features: readonly RankedFeature[];
  /** Empty for a single model. */
  readonly members: readonly EnsembleMember[];
}

function leadingDrivers(
  { model }: FittedMember,
  explanation: Explanation | undefined,
): EnsembleMember["drivers"] {
  const repeated = REPEATED.get(model.save().name);
  if (repeated) return [{ driver: repeated, measure: "importance", value: 1 }];
  const weighed = importancesOf(explanation)
    .filter(({ importance }) => importance > 0)
    .sort((a, b) => b.importance - a.importance)
    .map(({ role, variable, importance }, _, all) => ({
      driver: all.every((other) => other.role === role) ? variable : `${variable} (${role})`,
      measure: "importance" as const,
      value: importance,
    }));
  const ranked = model.features
    .filter(({ selected }) => selected)
    .sort((a, b) => b.relevance - a.relevance)
    .map(({ feature, relevance }) => ({
      driver: feature,
      measure: "relevance" as const,
      value: relevance,
    }));
  return (weighed.length > 0 ? weighed : ranked).slice(0, LISTED_DRIVERS);
}

/** Without `onError`, a member that fails to explain itself fails the call. */
export async function explainMembers(
  fitted: readonly FittedMember[],
  panel: Panel,
  run: ModelCallOptions,
  onError?: (model: string, error: unknown) => void,
): Promise<Drivers> {
  const explanations: (Explanation | undefined)[] = [];
  for (const member of fitted) {
    explanations.push(
      await explainPipeline(member, panel, run).catch((error): undefined => {
        if (!onError || run.signal?.aborted) throw error;
        onError(member.model.save().name, error);
      }),
    );
  }
  const features = fitted.find(({ model }) => model.features.length > 0)?.model.features ?? [];
  if (fitted.length < 2) return { explanation: explanations[0], features, members: [] };
  const models = fitted.map(({ model }) => model.save());
  const members = fitted.map((member, at) => {
    const model = member.model.save();
    return {
      model: model.name,
      settings: describeSettings(model, models),
      weight: member.weight,
      drivers: leadingDrivers(member, explanations[at]),
      ...countForms(explanations[at]),
    };
  });
  return { explanation: undefined, features, members };
}

/** A row for each driver of each member. */
export function membersTable(members: readonly EnsembleMember[]): Table {
  const none = { driver: null, measure: null, value: null };
  return Table.fromRows(
    members.flatMap(({ model, settings, weight, drivers }) =>
      (drivers.length > 0 ? drivers : [none]).map((driver) => ({
        model,
        settings,
        weight,
        ...driver,
      })),
    ),
  );
}
