// For the foretide command only. Anything here may change in any release.

export { forecastOptions, namedModel } from "./options.js";
export { openWork, type Work } from "./search/remote.js";
export { type Validation, withValidation } from "./search/validation.js";
export { forecastByWorkflow, workflowSection } from "./workflow/run.js";
export { prepareTables } from "./workflow/tables.js";
