import { isEncoder, runEncoder } from "./pytorch-forecasting/encoders.js";
import { runMetric } from "./pytorch-forecasting/metrics.js";

export function run(testCase) {
  const [name, method] = testCase.function.split(".");
  const call = { function: name, args: testCase.args };
  if (!isEncoder(name)) return runMetric(call, method, testCase);
  if (method) throw new Error(`${name} has no case form "${method}"`);
  return runEncoder(call, testCase.input);
}
