export { type EventModel, type EventPredictOptions, loadEventModel } from "./model.js";
export type { EventModelOptions } from "./options.js";
export type { EntityPrediction, EventPredictions, EventSummary } from "./predictions.js";
export type { EventScore } from "./scores.js";
export { type EventRun, trainEvents } from "./train.js";
