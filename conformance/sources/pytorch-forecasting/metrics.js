import * as metrics from "@foretide/metrics";

const { toNested } = metrics;
const EXPORTS = new Map(Object.entries(metrics));

function build({ function: name, args = {} }) {
  // The normalizer is an option of each call, and "none" is asked for by calling losses().
  const { normalizer: _, ...rest } = args;
  const options = Object.fromEntries(
    Object.entries(rest).filter(([, value]) => value !== null && value !== "none"),
  );
  const weights = args.terms?.map(({ weight = 1 }) => weight);
  switch (name) {
    case "CompositeMetric":
      return args.terms.map((term, i) => build(term).scale(weights[i])).reduce((a, b) => a.add(b));
    case "MultiLoss":
      return new metrics.MultiLoss(args.terms.map(build), weights);
    case "AggregationMetric":
      return new metrics.AggregationMetric(build(args.metric));
    case "MASE":
      return new metrics.MASE({ scaling: "window", ...options });
    default:
      if (!EXPORTS.has(name)) throw new Error(`there is no metric ${name}`);
      return new (EXPORTS.get(name))(options);
  }
}

/** An argument of the metric itself or, in a combination, of its first term. */
function leading({ args = {} }, key) {
  const inner = args.terms?.[0] ?? args.metric;
  return args[key] ?? (inner && leading(inner, key));
}

function optionsOf(call, input) {
  const { lengths, weight, history, historyLengths, targetScale } = input;
  const shared = { lengths, weight, history, historyLengths };
  const own = (term, scale) => ({ targetScale: scale, normalizer: leading(term, "normalizer") });
  if (call.function !== "MultiLoss") return { ...shared, ...own(call, targetScale) };

  const historyPerTarget = Array.isArray(history?.find(Boolean)?.[0]);
  const perTarget = call.args.terms.map((term, index) => ({
    ...own(term, targetScale?.[index]),
    history: historyPerTarget ? history[index] : history,
  }));
  return { ...shared, perTarget };
}

const nested = (result) => (Array.isArray(result) ? result.map(toNested) : toNested(result));

/** Everything a case may ask of one batch, each computed only if it is asked for. */
function resultsOf(call, batch) {
  const metric = build(call);
  const input = Object.fromEntries(Object.entries(batch).filter(([, value]) => value !== null));
  const output = input.raw ?? input.prediction;
  const options = optionsOf(call, input);
  return {
    scoring: [output, input.target, options],
    get loss() {
      if (leading(call, "reduction") === "none") return nested(metric.losses(...this.scoring));
      return metric.score(...this.scoring);
    },
    get parameters() {
      return nested(metric.rescale(output, options));
    },
    get prediction() {
      return nested(metric.toPrediction(output, options));
    },
    get quantiles() {
      return nested(metric.toQuantiles(output, { ...options, quantiles: input.quantiles }));
    },
  };
}

function accumulate(call, batches) {
  const results = batches.map((batch) => resultsOf(call, batch));
  if (leading(call, "reduction") === "none") return results.flatMap(({ loss }) => loss);
  const pool = build(call).accumulator();
  for (const { scoring } of results) pool.update(...scoring);
  return pool.compute();
}

export function runMetric(call, method, { input, expected }) {
  if (method === "accumulate") return accumulate(call, input.batches);
  const results = resultsOf(call, input);
  if (method === "toPrediction") return results.prediction;
  if (method === "toQuantiles") return results.quantiles;
  if (method) throw new Error(`${call.function} has no case form "${method}"`);
  return expected?.constructor === Object ? results : results.loss;
}
