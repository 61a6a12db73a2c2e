import { NaNLabelEncoder } from "@foretide/encoders";
import { AIC, BIC, MAE, parseMetric } from "@foretide/metrics";

export function performance({
  true_values: actual,
  predicted_values: predicted,
  trivial_values: trivial,
  performance_measures: measures = ["MAPE"],
  model_type: task = "regression",
  num_params: numParams = 1,
  labels,
}) {
  const target =
    task === "classification"
      ? new NaNLabelEncoder().fit(labels ?? actual).transform(actual)
      : actual;
  const scoreOf = (metric, forecast = predicted) => metric.evaluate(forecast, target).value;

  return measures.map((measure) => {
    if (measure === "AIC") return scoreOf(new AIC({ numParams, task }));
    if (measure === "BIC") return scoreOf(new BIC({ numParams, task }));
    if (measure !== "MASE") return scoreOf(parseMetric(measure));
    // stpredict scales by a given forecast's error on the same rows, not by the history.
    const benchmark = scoreOf(new MAE(), trivial);
    return benchmark > 0 ? scoreOf(new MAE()) / benchmark : null;
  });
}
