export type { ReportCandidate, ReportData, ReportSeries, ReportTime } from "./data.js";
export { renderReport } from "./forecast/report.js";
