// The same search in Foretide and in stpredict: read, impute, make tables, search, test, search again, forecast.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stpredict } from "@foretide/forecast/spatiotemporal";
import { bestOf, requireClose, runApart } from "./measure.js";
import { noiseFrom } from "./noise.js";
import { runPeer } from "./python.js";

const MODELS = ["knn", "glm", "gbm"];

/** Weekly cases in 20 regions over five years, driven by a season, the weather and a leading indicator. */
function writeRegions(file) {
  const noise = noiseFrom(1);
  const lines = ["region,week,cases,visits,temperature,rain"];
  for (let region = 1; region <= 20; region++) {
    const visits = Array.from({ length: 264 }, () => 50 + 40 * noise());
    let level = 0;
    for (let week = 0; week < 260; week++) {
      level = 0.9 * level + 10 * noise();
      const temperature = 10 + 12 * Math.sin((2 * Math.PI * week) / 52) + 6 * noise();
      const cases =
        (1 + region / 5) * (80 - 2 * temperature + level + 0.5 * visits[week] + 12 * noise());
      const date = new Date(Date.UTC(2018, 0, 1 + 7 * week))
        .toISOString()
        .slice(0, 10)
        .replaceAll("-", "/");
      lines.push(
        [
          region,
          date,
          ...[cases, visits[week + 4], temperature, 20 + 40 * noise()].map((value) =>
            value.toFixed(2),
          ),
        ].join(),
      );
    }
  }
  writeFileSync(file, lines.join("\n"));
}

export async function measure(task) {
  const { result, ...cost } = await bestOf(1, () =>
    stpredict(task.file, {
      forecastHorizon: task.horizon,
      historyLength: Object.fromEntries(task.covariates.map((name) => [name, task.history])),
      columnIdentifier: {
        spatialIdLevel1: task.id,
        temporalId: task.time,
        target: task.target,
        temporalCovariates: task.covariates,
      },
      models: task.models,
      instanceTestingSize: task.test,
      instanceValidationSize: task.validation,
      performanceBenchmark: "MAE",
      validationPerformanceReport: false,
      saveAddress: "foretide",
    }),
  );
  const { real } = result.testPredictions.toColumns();
  const [tested] = result.testPerformance.toRows();
  return {
    ...cost,
    rows: real.length,
    actualSum: real.reduce((a, b) => a + b),
    error: result.testScores.MAE,
    naive: result.naiveScores.MAE,
    winner: `${tested["model name"]}, history ${tested["history length"]}`,
  };
}

async function compare(task, cwd) {
  const theirs = runPeer("stpredict_search.py", task, cwd);
  const ours = runApart(import.meta.url, task, cwd);
  requireClose("test rows", [ours.rows, ours.actualSum], [theirs.rows, theirs.actualSum], 1e-9);
  const score = ({ error, winner }) => `${error.toPrecision(4)} (${winner})`;
  const note = `test MAE ${score(ours)} against ${score(theirs)}; naive ${ours.naive.toPrecision(4)}`;
  return { peer: "stpredict", theirs, ours, note };
}

export const cases = {
  search(cwd) {
    const file = join(cwd, "regions.csv");
    writeRegions(file);
    const covariates = ["cases", "visits", "temperature", "rain"];
    return compare(
      {
        file,
        id: "region",
        time: "week",
        target: "cases",
        covariates,
        horizon: 4,
        history: 4,
        models: MODELS,
        test: 40,
        validation: 50,
      },
      cwd,
    );
  },
  "search-covid"(cwd) {
    const target = "covid_19_deaths";
    const covariates = [
      target,
      "covid_19_confirmed_cases",
      "temperature",
      "precipitation",
      "workplaces_mobility_percent_change",
      "percent_fully_vaccinated_people",
    ];
    const file = join(cwd, "covid.csv");
    return compare(
      {
        sample: true,
        file,
        id: "country",
        time: "date",
        target,
        covariates,
        horizon: 7,
        history: 5,
        models: MODELS,
        test: 150,
        validation: 200,
      },
      cwd,
    );
  },
};
