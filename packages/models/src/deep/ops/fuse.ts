import { native } from "@foretide/core-native";
import * as tf from "@tensorflow/tfjs-core";
import { constant, runFused } from "../native/fused.js";
import { activeNative } from "../native/storage.js";
import type { Pass } from "../pass.js";
import type { Parameter } from "../weights.js";
import type { Row } from "./row.js";
import { evaluate } from "./row-plain.js";

/** `Shape` with each part that is there replaced by `To`. */
export type Like<Shape, To> = {
  [Key in keyof Shape]: undefined extends Shape[Key] ? To | undefined : To;
};

export interface FuseOptions<Name> {
  /** The outputs to compute. Default: all. */
  readonly only?: readonly Name[] | undefined;
  /** Of the outputs; each input gives its last ones. Default: the fewest that an input has. */
  readonly steps?: number | undefined;
}

export type Fused<Inputs, Outputs> = (
  pass: Pass,
  inputs: Like<Inputs, tf.Tensor>,
  options?: FuseOptions<keyof Outputs>,
) => Like<Outputs, tf.Tensor>;

interface Program {
  /** Each after those it reads. */
  readonly nodes: readonly Row[];
  readonly outputs: readonly (readonly [string, Row])[];
  /** The groups of weights that it reads. */
  readonly groups: readonly number[];
  readonly kernel: native.RowProgram;
}

function compile(inputs: readonly tf.Tensor[], outputs: Program["outputs"]): Program {
  const places = new Map<Row, number>();
  const place = (row: Row): number => {
    if (!places.has(row)) {
      row.of.forEach(place);
      places.set(row, places.size);
    }
    return places.get(row) as number;
  };
  const results = outputs.map(([, row]) => place(row));
  const groups: number[] = [];
  const description = {
    inputs: inputs.map(({ shape, rank }) => ({ width: shape.at(-1), timed: rank === 3 })),
    nodes: [...places.keys()].map((row) => ({ ...row, of: row.of.map(place) })),
    outputs: results,
  };
  const json = JSON.stringify(description, (_, value) => {
    if (!value?.initializer) return value;
    const { group, offset } = value as Parameter;
    if (!groups.includes(group)) groups.push(group);
    return { tensor: groups.indexOf(group), offset };
  });
  return { nodes: [...places.keys()], outputs, groups, kernel: new native.RowProgram(json) };
}

function run(
  program: Program,
  pass: Pass,
  inputs: readonly tf.Tensor[],
  given?: number,
): tf.Tensor[] {
  const { nodes, outputs, groups, kernel } = program;
  const lengths = inputs.flatMap(({ shape, rank }) => (rank === 3 ? (shape[1] ?? 0) : []));
  const timed = given !== undefined || lengths.length > 0;
  const [samples, steps] = [inputs[0]?.shape[0] ?? 0, timed ? (given ?? Math.min(...lengths)) : 1];
  const shapeOf = ({ width }: Row): number[] =>
    timed ? [samples, steps, width] : [samples, width];
  const seed = pass.nextSeed();

  const backend = activeNative();
  if (backend) {
    const call = (arrays: Float32Array[]): native.RowCall => ({
      samples,
      steps,
      inputs: arrays.slice(0, inputs.length),
      weights: arrays.slice(inputs.length),
      seed,
    });
    return runFused(
      backend,
      {
        outputShapes: outputs.map(([, row]) => shapeOf(row)),
        forward: (team, arrays, results) => kernel.forward(team, call(arrays), results),
        backward: (team, arrays, given, gradients) =>
          kernel.backward(team, call(arrays), given, gradients),
      },
      [...inputs, ...groups.map((group) => pass.tensors[group] as tf.Tensor)],
    );
  }

  const factors = (node: Row): tf.Tensor | undefined => {
    if (seed === undefined) return undefined;
    const drawn = kernel.dropoutFactors(nodes.indexOf(node), seed, samples * steps * node.width);
    return constant(drawn, [samples * steps, node.width]);
  };
  const values = new Map<Row, tf.Tensor>();
  const valueFor = (row: Row): tf.Tensor => values.get(row) as tf.Tensor;
  for (const node of nodes)
    values.set(
      node,
      evaluate(node, node.of.map(valueFor), { pass, inputs, samples, steps, factors }),
    );
  return outputs.map(([, row]) => tf.reshape(valueFor(row), shapeOf(row)));
}

/**
 * Turns a function of rows into one of tensors, which the native backend runs as a single kernel.
 * An input is `[samples, steps, width]`, or `[samples, width]` to repeat at every step.
 */
export function fuse<Inputs extends object, Outputs extends object>(
  describe: (inputs: Inputs) => Outputs,
): Fused<Inputs, Outputs> {
  const programs = new Map<string, Program>();
  return (pass, given, { only, steps } = {}) => {
    const named = Object.entries<tf.Tensor | undefined>(given).filter(
      (entry): entry is [string, tf.Tensor] => entry[1] !== undefined,
    );
    const inputs = named.map(([, tensor]) => tensor);
    const key = `${named.map(([name, { rank, shape }]) => [name, rank, shape.at(-1)])}/${only}`;
    let program = programs.get(key);
    if (!program) {
      const rows = named.map(([name, { shape }], input) => {
        const row: Row = { op: "input", input, start: 0, lag: 0, width: shape.at(-1) ?? 0, of: [] };
        return [name, row];
      });
      const outputs = Object.entries(describe(Object.fromEntries(rows))).filter(
        ([name, row]) => row && (only?.includes(name as keyof Outputs) ?? true),
      );
      program = compile(inputs, outputs);
      programs.set(key, program);
    }
    const results = program.outputs.length > 0 ? run(program, pass, inputs, steps) : [];
    const entries = program.outputs.map(([name], at) => [name, results[at]]);
    return Object.fromEntries(entries);
  };
}
