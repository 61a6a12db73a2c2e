export { type AdfOptions, type AdfResult, adfTest } from "./adf.js";
export { type Autocorrelation, autocorrelation } from "./autocorrelation.js";
export { type Autoregression, autoregression } from "./autoregression.js";
