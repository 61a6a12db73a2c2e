import type { Row } from "../ops/row.js";
import type { Weights } from "../weights.js";
import type { Columns, Input } from "./inputs.js";
import { gatedResidual } from "./layers.js";
import { type Selection, type SelectionOptions, selection } from "./selection.js";

export interface StaticContexts<Name extends string> {
  readonly selection: Selection;
  apply(statics: Columns): Record<Name, Row> & { weights: Row | undefined };
}

/** Selects among the static variables, and makes from the result one context for each use. */
export function staticContexts<Name extends string>(
  weights: Weights,
  statics: readonly Input[],
  uses: readonly Name[],
  { hiddenSize, dropout }: SelectionOptions,
): StaticContexts<Name> {
  const scope = weights.scope("static");
  const chosen = selection(scope.child("selection"), statics, { hiddenSize, dropout });
  const networks = uses.map(
    (use) =>
      [
        use,
        gatedResidual(
          scope.child("contexts").child(use),
          [hiddenSize, hiddenSize, hiddenSize],
          dropout,
        ),
      ] as const,
  );
  return {
    selection: chosen,
    apply(columns) {
      const { output, weights } = chosen.apply(statics.map((input) => input.embed(columns)));
      const contexts = Object.fromEntries(
        networks.map(([use, network]) => [use, network.apply(output)]),
      );
      return { ...(contexts as Record<Name, Row>), weights };
    },
  };
}
