// A loss is a few dozen elementwise steps on a small array, so it runs here in float64 and joins
// the TensorFlow.js tape as one operation. That needs no kernel and no registered gradient.
import { finiteValue } from "./accumulator.js";
import { type FlatArray, type NumberArray, toFlat } from "./arrays.js";
import {
  alignOutput,
  type Output,
  type OutputOptions,
  type Prediction,
  readCells,
  readOutput,
  rescaled,
  type ScoreOptions,
} from "./cells.js";
import { MetricError } from "./errors.js";
import { formulaOf, type Metric } from "./metric.js";
import { type MultiLoss, type MultiLossOptions, optionsByTarget } from "./multi-loss.js";
import { gradients, rowOf, type Values } from "./values.js";

export interface TensorLike {
  readonly shape: readonly number[];
  dataSync(): ArrayLike<number>;
}

/** The part of the `@tensorflow/tfjs-core` namespace that is used. */
export interface TensorLibrary<Scalar extends TensorLike = TensorLike> {
  /** Only its type is used: it makes a loss come back as the library's own scalar. */
  scalar(value: number): Scalar;
  tensor(values: Float32Array, shape: number[]): TensorLike;
  customGrad(operation: never): unknown;
}

type CustomGrad<Result> = (
  operation: () => { value: TensorLike; gradFunc(upstream: TensorLike): TensorLike[] },
) => (...inputs: TensorLike[]) => Result;

function download(tensor: TensorLike): FlatArray {
  return { data: Float64Array.from(tensor.dataSync()), shape: tensor.shape };
}

function trainingInput(tensor: TensorLike): Prediction {
  return { ...download(tensor), training: true };
}

/** Returns `result` as a tensor whose gradient flows to `tensors`, which `inputs` were read from. */
function attach<Result extends TensorLike>(
  tf: TensorLibrary,
  name: string,
  tensors: readonly TensorLike[],
  inputs: readonly Values[],
  result: Output,
): Result {
  const upload = (what: string, data: Float64Array, shape: readonly number[]) => {
    const narrowed = Float32Array.from(data);
    if (narrowed.every(Number.isFinite)) return tf.tensor(narrowed, [...shape]);
    throw new MetricError(
      "NON_FINITE",
      `${name}: the ${what} is not finite in float32. Normalize the target or lower the learning rate.`,
    );
  };
  return (tf.customGrad as CustomGrad<Result>)(() => ({
    value: upload("result", result.values.data, result.shape),
    gradFunc: (upstream) =>
      gradients(result.values, download(upstream).data, inputs).map((gradient, index) =>
        upload("gradient", gradient, (tensors[index] as TensorLike).shape),
      ),
  }))(...tensors);
}

function trace(
  metric: Metric,
  prediction: TensorLike,
  target: NumberArray | TensorLike,
  options: ScoreOptions = {},
) {
  const formula = formulaOf(metric);
  const { name } = formula;
  if (!formula.differentiable) {
    throw new MetricError(
      "UNSUPPORTED",
      `${name} has no gradient, so it cannot be a training loss. Train on another metric.`,
    );
  }
  const actual = "dataSync" in target ? download(target) : toFlat(`${name}: the target`, target);
  const output = alignOutput(name, trainingInput(prediction), actual);
  const summary = formula.summarize(readCells(formula, output, actual, options));
  // A batch with nothing to judge teaches nothing; it should not end the training.
  return { input: output.values, value: finiteValue(formula, [summary], true) ?? rowOf([0]) };
}

function toMinimize(value: Values, { higherIsBetter }: Metric | MultiLoss) {
  const values = higherIsBetter ? value.neg() : value;
  return { values, shape: [] };
}

/**
 * The scalar to minimise: the metric's score, negated if higher is better, and 0 if no cell
 * defines it. First derivatives flow to `prediction` only.
 */
export function tensorLoss<Scalar extends TensorLike>(
  tf: TensorLibrary<Scalar>,
  metric: Metric,
  prediction: TensorLike,
  target: NumberArray | TensorLike,
  options?: ScoreOptions,
): Scalar {
  const { input, value } = trace(metric, prediction, target, options);
  return attach(tf, metric.name, [prediction], [input], toMinimize(value, metric));
}

/** `tensorLoss` for several targets. */
export function tensorMultiLoss<Scalar extends TensorLike>(
  tf: TensorLibrary<Scalar>,
  loss: MultiLoss,
  predictions: readonly TensorLike[],
  targets: readonly (NumberArray | TensorLike)[],
  options?: ScoreOptions & MultiLossOptions,
): Scalar {
  const own = optionsByTarget(loss, { predictions, targets }, options);
  const traces = loss.metrics.map((metric, index) =>
    trace(metric, predictions[index] as TensorLike, targets[index] as NumberArray, own[index]),
  );
  const total = traces
    .map(({ value }, index) => value.mul(loss.weights[index] as number))
    .reduce((a, b) => a.add(b));
  const inputs = traces.map(({ input }) => input);
  return attach(tf, loss.name, predictions, inputs, toMinimize(total, loss));
}

/** `metric.rescale` with a gradient, for penalties on a network's output in target units. */
export function tensorRescale<Tensor extends TensorLike>(
  tf: TensorLibrary,
  metric: Metric,
  raw: Tensor,
  options: OutputOptions,
): Tensor {
  const formula = formulaOf(metric);
  const output = readOutput(formula, trainingInput(raw));
  const values = rescaled(formula, output, options);
  return attach(tf, metric.name, [raw], [output.values], { values, shape: raw.shape });
}
