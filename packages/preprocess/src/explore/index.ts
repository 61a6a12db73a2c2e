export type { ExplorationData, ExplorationSummary } from "./data.js";
export { type Exploration, explore } from "./explore.js";
export type { ExploreOptions } from "./options.js";
