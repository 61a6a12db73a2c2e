// For the other Foretide packages only. Anything here may change in any release.

export { seriesScales } from "./adapter/source.js";
export { rankFeatures } from "./adapter/training.js";
export { builtInModels, defaultModels } from "./builtin/index.js";
export { predictKnnMany } from "./builtin/knn.js";
export { networkModels } from "./builtin/networks.js";
export { backendOption } from "./builtin/shared.js";
export { datasetOptions } from "./deep/auto/defaults.js";
export { fromBytes, toBytes } from "./saved/model-file.js";
export { joinColumns, joined, quantileName, textColumn } from "./tables.js";
