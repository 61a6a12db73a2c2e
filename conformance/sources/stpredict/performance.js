import { performance as measure } from "@foretide/forecast/spatiotemporal";

export function performance({
  true_values,
  predicted_values,
  trivial_values,
  performance_measures,
  model_type,
  num_params,
  labels,
}) {
  const options = {
    trivialValues: trivial_values ?? undefined,
    performanceMeasures: performance_measures ?? undefined,
    modelType: model_type ?? undefined,
    numParams: num_params ?? undefined,
    labels: labels ?? undefined,
  };
  return measure(true_values, predicted_values, options).map(({ value }) => value);
}
