// For the foretide command only. Anything here may change in any release.

export { forecastOptions, namedModel } from "./options.js";
export { openValidation, type Validation } from "./search/validation.js";
export { forecastByWorkflow, workflowSection } from "./workflow/run.js";
export { prepareTables } from "./workflow/tables.js";
