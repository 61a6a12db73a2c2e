export type { BagFeature, Feature, NumberFeature } from "./features.js";
export type { ColumnType, EventTable, Partition, Partitions, WindowOptions } from "./options.js";
export {
  type EventBatch,
  type EventSequences,
  type SequenceOptions,
  type Stretch,
  toSequences,
} from "./sequences.js";
export { windowEvents } from "./window-events.js";
export type { EventWindows } from "./windows.js";
