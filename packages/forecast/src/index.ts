export { type EvaluateOptions, evaluate } from "./evaluate.js";
export type { ExplainedForecast } from "./explain/explained.js";
export { type ForecastRun, forecast } from "./forecast.js";
export {
  type ExplainOptions,
  type Forecaster,
  loadModel,
  type PredictOptions,
} from "./forecaster.js";
export type { ForecastOptions, Progress } from "./options.js";
export type { Plugin } from "./plugins.js";
export type {
  EnsembleMember,
  ExplanationReportData,
  ReportCandidate,
  ReportData,
  ReportSeries,
  ReportTime,
} from "./report-types.js";
export type { LeaderboardEntry, Summary } from "./results/summary.js";
export type { Cluster, ClusterSearch } from "./search/cluster.js";
export type {
  WorkflowCandidate,
  WorkflowReportData,
  WorkflowSeries,
} from "./workflow-report-types.js";
