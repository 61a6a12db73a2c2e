// The fixture is pytorch-forecasting's output, from bench/fixtures/tft.py.

import { readFileSync } from "node:fs";
import { MultiLoss, parseMetric } from "@foretide/metrics";
import * as tf from "@tensorflow/tfjs-core";
import { describe, expect, test } from "vitest";
import { TemporalFusionTransformer } from "../src/deep/index.js";
import { registerNative } from "../src/deep/native/backend.js";
import { download, Objective } from "../src/deep/objective.js";
import { Pass } from "../src/deep/pass.js";

registerNative();
tf.env().set("IS_TEST", true);

const { cases } = JSON.parse(readFileSync(new URL("fixtures/tft.json", import.meta.url), "utf8"));

function batchOf({ inputs, options, actuals, scales }) {
  const size = inputs.encoder_lengths.length;
  const part = (name) => ({
    steps: inputs[`${name}_cont`].length / size / options.xReals.length,
    reals: Float32Array.from(inputs[`${name}_cont`]),
    codes: Int32Array.from(inputs[`${name}_cat`]),
  });
  const [encoder, decoder] = [part("encoder"), part("decoder")];
  const first = (values) =>
    values.filter((_, at) => at % (values.length / size) < values.length / size / encoder.steps);
  const isReal = (at) =>
    at % decoder.steps < inputs.decoder_lengths[Math.floor(at / decoder.steps)];
  return {
    size,
    encoder,
    decoder,
    statics: { steps: 1, reals: first(encoder.reals), codes: first(encoder.codes) },
    encoderLengths: Int32Array.from(inputs.encoder_lengths),
    decoderLengths: Int32Array.from(inputs.decoder_lengths),
    targets: actuals.map((values, target) => ({
      encoder: new Float64Array(size * encoder.steps),
      decoder: Float64Array.from(values, (value, at) => (isReal(at) ? value : Number.NaN)),
      scale: Float64Array.from(scales[target]),
    })),
  };
}

/** Within 1e-4, on real steps if `lengths` are given. */
function expectClose(name, actual, expected, lengths = undefined) {
  expect(actual.length, name).toBe(expected.length);
  const perSample = expected.length / (lengths?.length ?? 1);
  const perStep = perSample / Math.max(...(lengths ?? [1]));
  const errors = expected.map((value, at) =>
    lengths && (at % perSample) / perStep >= lengths[Math.floor(at / perSample)]
      ? 0
      : Math.abs(actual[at] - value),
  );
  expect(Math.max(...errors), name).toBeLessThan(1e-4);
}

describe.each(["foretide", "cpu"])("on the %s backend", (backend) => {
  test.each(Object.entries(cases))("%s: outputs and gradients match", (_, fixture) => {
    const loss = new MultiLoss(fixture.losses.map((expression) => parseMetric(expression)));
    const { engine } = new TemporalFusionTransformer({ ...fixture.options, dropout: 0, loss });
    const { weights } = engine;
    expect(weights.parameters.map(({ name }) => name).sort()).toEqual(
      Object.keys(fixture.weights).sort(),
    );
    weights.load({
      parameters: Object.entries(fixture.weights).map(([name, values]) => [name, values.length]),
      values: Float32Array.from(Object.values(fixture.weights).flat()),
    });
    const batch = batchOf(fixture);
    const objectives = loss.metrics.map(
      (metric, at) => new Objective(metric, 1, { name: "y", normalizer: {} }, at, "target"),
    );

    tf.setBackend(backend);
    tf.tidy(() => {
      const tensors = weights.values.map((values) => tf.tensor(values));
      const { outputs, attention, importances } = engine.forecast(
        new Pass(weights, tensors),
        batch,
        objectives,
        true,
      );
      for (const [at, objective] of objectives.entries()) {
        const { data } = objective.metric.rescale(
          download(outputs[at]),
          objective.view(batch).options,
        );
        expectClose("outputs", data, fixture.outputs[at], batch.decoderLengths);
      }
      expectClose("attention", attention.dataSync(), fixture.attention, batch.decoderLengths);
      expectClose("static", importances.static.weights.dataSync(), fixture.static);
      expectClose(
        "history",
        importances.history.weights.dataSync(),
        fixture.history,
        batch.encoderLengths,
      );
      expectClose(
        "future",
        importances.future.weights.dataSync(),
        fixture.future,
        batch.decoderLengths,
      );

      const { value, grads } = tf
        .engine()
        .gradients(
          () => engine.trainingLoss(new Pass(weights, tensors, 1), batch, objectives),
          tensors,
        );
      expectClose("loss", value.dataSync(), [fixture.loss]);
      const gradients = grads.map((gradient) => gradient.dataSync());
      for (const parameter of weights.parameters)
        expectClose(
          parameter.name,
          weights.read(parameter, gradients),
          fixture.gradients[parameter.name],
        );
    });
  });
});

test("the network of the paper's electricity task has 1,323,289 parameters", () => {
  const known = ["hour", "day", "time"];
  const network = new TemporalFusionTransformer({
    hiddenSize: 160,
    attentionHeadSize: 4,
    loss: "QuantileLoss(quantiles=[0.1, 0.5, 0.9])",
    xCategoricals: ["meter"],
    xReals: [...known, "load"],
    staticCategoricals: ["meter"],
    embeddingLabels: { meter: [...Array(369).keys()] },
    timeVaryingRealsEncoder: [...known, "load"],
    timeVaryingRealsDecoder: known,
  });
  expect(network.parameterCount).toBe(1_323_289);
});
