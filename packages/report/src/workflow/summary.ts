import type { WorkflowReportData } from "@foretide/forecast";
import { describeModel } from "../forecast/candidates.js";
import { direction, figure, forecastHeader, group } from "../page/header.js";
import { type Content, type Html, html, isolate } from "../page/html.js";
import { formatCount, formatNumber, formatScore } from "../page/numbers.js";
import { scoreOf } from "./candidates.js";
import { isChosen, pooledScores } from "./test-scores.js";

function scores(data: WorkflowReportData): Content {
  const pooled = pooledScores(data);
  if (pooled.length === 0) {
    const winner = data.candidates.find((candidate) => candidate.winner);
    const name = winner ? isolate(winner.model) : "None";
    return group("The result", figure("Chosen model", name, "No test score"));
  }
  const figures = pooled.map((row) => {
    const score = formatScore(scoreOf(row.scores, data.benchmark));
    return isChosen(row)
      ? figure(isolate(row.model), html`<strong>${score}</strong>`, "The chosen model")
      : figure(row.model, score, describeModel(row.model) ?? null);
  });
  return group(html`Test score (${isolate(data.benchmark)}), ${direction(data)}`, figures);
}

export function summary(data: WorkflowReportData): Html {
  const { classes, candidates } = data;
  const models = new Set(candidates.map(({ model }) => model));
  const facts = group("The forecast", [
    figure(
      "Units",
      formatNumber(data.unitCount),
      classes && formatCount(classes.length, "class", "classes"),
    ),
    figure("Looks ahead", formatCount(data.horizon, "step"), null),
    figure("Candidates", formatNumber(candidates.length), formatCount(models.size, "model")),
  ]);
  return forecastHeader(data, classes ? "the last class" : "the last value", [scores(data), facts]);
}
