import type { WorkflowCandidate, WorkflowReportData } from "@foretide/forecast";
import { type Content, isolate } from "../page/html.js";
import { formatScore, isNumber } from "../page/numbers.js";
import type { Column } from "../page/parts.js";

type Scores = WorkflowCandidate["training"];

/** The search's candidates in the order of merit. */
export interface Standings {
  /** The part whose scores decided: training, if there was no validation. */
  readonly stage: "training" | "validation";
  /** The winner, then by score; those without one come last. */
  readonly all: readonly WorkflowCandidate[];
  /** The best of each model at each history length. */
  readonly best: readonly WorkflowCandidate[];
}

export function scoreOf(scores: Scores, measure: string): number | null {
  const score = scores[measure];
  return isNumber(score) ? score : null;
}

export function standingsOf(data: WorkflowReportData): Standings {
  const { candidates, benchmark, higherIsBetter } = data;
  const validated = candidates.some(({ validation }) => Object.values(validation).some(isNumber));
  const stage = validated ? "validation" : "training";
  const loss = (candidate: WorkflowCandidate) => {
    const score = scoreOf(candidate[stage], benchmark);
    if (score === null) return Number.MAX_VALUE;
    return higherIsBetter ? -score : score;
  };
  const all = candidates.toSorted((a, b) => +b.winner - +a.winner || loss(a) - loss(b));
  const best = new Map<string, WorkflowCandidate>();
  for (const candidate of all) {
    const key = `${candidate.history} ${candidate.model}`;
    if (!best.has(key)) best.set(key, candidate);
  }
  return { stage, all, best: [...best.values()] };
}

/** A column for each measure, the benchmark first. */
export function measureColumns<Row>(
  { measures, benchmark }: WorkflowReportData,
  scores: (row: Row) => Scores,
): Column<Row>[] {
  return [...new Set([benchmark, ...measures])].map((measure) => ({
    heading: isolate(measure),
    kind: "number",
    cell: (row): Content => formatScore(scoreOf(scores(row), measure)),
  }));
}
