import { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import { activeNative } from "../native/storage.js";
import type { FitSettings } from "./options.js";

/**
 * One step of any built-in optimizer, on weights w with moments m and v:
 *
 *     g = gradient·clip + w·penalty
 *     m = firstDecay·m + firstGain·g
 *     v = secondDecay·v + (1 − secondDecay)·g²
 *     w = w·shrink − (momentRate·m + gradientRate·g) / (√(v·secondScale) + epsilon)
 */
const TERMS = [
  "clip",
  "penalty",
  "shrink",
  "firstDecay",
  "firstGain",
  "secondDecay",
  "secondScale",
  "epsilon",
  "momentRate",
  "gradientRate",
] as const;
type Update = Record<(typeof TERMS)[number], number>;

const [BETA1, BETA2] = [0.9, 0.999];

type Settings = Pick<FitSettings, "optimizer" | "weightDecay" | "momentum">;

/** `step` counts from 1. */
function updateFor(
  { optimizer, weightDecay, momentum }: Settings,
  step: number,
  rate: number,
  clip: number,
): Update {
  const adam = {
    clip,
    penalty: weightDecay,
    shrink: 1,
    firstDecay: BETA1,
    firstGain: 1 - BETA1,
    secondDecay: BETA2,
    secondScale: 1 / (1 - BETA2 ** step),
    epsilon: 1e-8,
    momentRate: rate / (1 - BETA1 ** step),
    gradientRate: 0,
  };
  switch (optimizer) {
    case "adamw":
      return { ...adam, penalty: 0, shrink: 1 - rate * weightDecay };
    case "nadam":
      // Dozat (2016), with a constant momentum.
      return {
        ...adam,
        momentRate: (rate * BETA1) / (1 - BETA1 ** (step + 1)),
        gradientRate: adam.momentRate * (1 - BETA1),
      };
    case "sgd":
      return {
        ...adam,
        firstDecay: momentum,
        firstGain: 1,
        secondDecay: 1,
        epsilon: 1,
        momentRate: rate,
      };
    default:
      return adam;
  }
}

function applyUpdate(
  update: Update,
  w: tf.Variable,
  gradient: tf.Tensor,
  m: tf.Variable,
  v: tf.Variable,
): void {
  const backend = activeNative();
  if (backend) {
    const { floats } = backend;
    const updated = tf.engine().makeTensorFromTensorInfo(backend.allocate(w.shape));
    const terms = Float32Array.from(TERMS, (term) => update[term]);
    // Nothing else holds the moments, so they change in place.
    native.updateWeights(terms, floats(w), floats(gradient), [updated, m, v].map(floats));
    w.assign(updated);
    return;
  }
  const blend = (a: tf.Tensor, x: number, b: tf.Tensor, y: number): tf.Tensor =>
    tf.add(tf.mul(a, x), tf.mul(b, y));
  const g = blend(gradient, update.clip, w, update.penalty);
  m.assign(blend(m, update.firstDecay, g, update.firstGain));
  v.assign(blend(v, update.secondDecay, tf.square(g), 1 - update.secondDecay));
  const size = tf.add(tf.sqrt(tf.mul(v, update.secondScale)), update.epsilon);
  w.assign(
    blend(w, update.shrink, tf.div(blend(m, update.momentRate, g, update.gradientRate), size), -1),
  );
}

export function globalNorm(gradients: readonly tf.Tensor[]): number {
  const backend = activeNative();
  const squares = backend
    ? gradients.map((gradient) => native.sumOfSquares(backend.floats(gradient)))
    : tf.stack(gradients.map((gradient) => tf.sum(tf.square(gradient)))).dataSync();
  return Math.sqrt([...squares].reduce((total, part) => total + part, 0));
}

export function copyOf(tensor: tf.Tensor): Float32Array {
  return Float32Array.from(tensor.dataSync());
}

export interface OptimizerPart {
  readonly name: string;
  readonly shape: readonly number[];
  readonly values: Float32Array;
}

export interface Optimizer {
  /** `step` counts from 1, and `clip` multiplies the gradients. */
  apply(gradients: readonly tf.Tensor[], step: number, rate: number, clip: number): void;
  save(): Promise<OptimizerPart[]>;
  load(parts: readonly OptimizerPart[]): Promise<unknown>;
  dispose(): void;
}

const partOf = (name: string, tensor: tf.Tensor): OptimizerPart => ({
  name,
  shape: tensor.shape,
  values: copyOf(tensor),
});
const tensorOf = ({ values, shape }: OptimizerPart): tf.Tensor =>
  tf.tensor(values.slice(), [...shape]);

function builtIn(variables: readonly tf.Variable[], settings: Settings): Optimizer {
  const moments = tf.tidy(() =>
    variables.flatMap(({ shape }) => [0, 1].map(() => tf.variable(tf.zeros(shape), false))),
  );
  return {
    apply(gradients, step, rate, clip) {
      const update = updateFor(settings, step, rate, clip);
      for (const [at, variable] of variables.entries()) {
        const [m, v] = moments.slice(2 * at) as [tf.Variable, tf.Variable];
        applyUpdate(update, variable, gradients[at] as tf.Tensor, m, v);
      }
    },
    save: async () => moments.map((moment, at) => partOf(String(at), moment)),
    load: async (parts) => parts.map((part, at) => moments[at]?.assign(tensorOf(part))),
    dispose: () => tf.dispose(moments),
  };
}

function usersOwn(variables: readonly tf.Variable[], own: tf.Optimizer): Optimizer {
  return {
    apply(gradients, _, rate, clip) {
      if ("setLearningRate" in own) (own as tf.SGDOptimizer).setLearningRate(rate);
      else Reflect.set(own, "learningRate", rate);
      own.applyGradients(
        variables.map(({ name }, at) => ({
          name,
          tensor: tf.mul(gradients[at] as tf.Tensor, clip),
        })),
      );
    },
    async save() {
      const named = await own.getWeights();
      const parts = named.map(({ name, tensor }) => partOf(name, tensor));
      // The step count comes as a new tensor; the rest are the optimizer's own variables.
      tf.dispose(
        named.map(({ tensor }) => tensor).filter((tensor) => !(tensor instanceof tf.Variable)),
      );
      return parts;
    },
    async load(parts) {
      const named = parts.map((part) => ({ name: part.name, tensor: tf.keep(tensorOf(part)) }));
      await own.setWeights(named).finally(() => tf.dispose(named.map(({ tensor }) => tensor)));
    },
    dispose() {
      own.dispose();
      // The momentum optimizer forgets the tensor that holds its rate.
      tf.dispose(Object.values(own).filter((part) => part instanceof tf.Tensor));
    },
  };
}

export function createOptimizer(
  variables: readonly tf.Variable[],
  settings: Settings,
  rate: number,
): Optimizer {
  const { optimizer } = settings;
  return typeof optimizer === "function"
    ? usersOwn(variables, optimizer(rate))
    : builtIn(variables, settings);
}
