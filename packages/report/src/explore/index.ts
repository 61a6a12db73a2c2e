export type { ProcessedSample } from "./content.js";
export { type ExplorationReportOptions, renderExploration, renderSamples } from "./report.js";
export { type ProcessedSampleOptions, processedSamples } from "./windows.js";
