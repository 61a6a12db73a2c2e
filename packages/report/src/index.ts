export { renderAutocorrelation } from "./data/autocorrelation.js";
export { renderDataPlots } from "./data/plots.js";
export type { DataPlotOptions } from "./data/select.js";
export * from "./events/index.js";
export * from "./explore/index.js";
export { renderReport } from "./forecast/report.js";
export { checkMap, type MapOptions } from "./map/options.js";
export { renderMap } from "./map/report.js";
export { renderWorkflowReport } from "./workflow/report.js";
