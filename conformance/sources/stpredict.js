import { performance } from "./stpredict/performance.js";
import { tableFunctions } from "./stpredict/tables.js";

/** By stpredict's function name. Each takes the case's input and args together. */
const FUNCTIONS = { performance, ...tableFunctions };

export function run({ function: name, args, input }) {
  if (!Object.hasOwn(FUNCTIONS, name)) throw new Error(`${name} has no counterpart`);
  return FUNCTIONS[name]({ ...input, ...args });
}
