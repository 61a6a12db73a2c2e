export * as native from "../binding/index.cjs";
export { type ErrorCode, ForetideError } from "./errors.js";
export { type RunOptions, runNative } from "./run.js";
export type * from "./types.js";
