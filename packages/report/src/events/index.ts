export { checkEventPlots, type EventPlotOptions } from "./options.js";
export { renderEventsReport } from "./report.js";
