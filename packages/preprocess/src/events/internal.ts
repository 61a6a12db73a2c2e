// What the model of event windows needs besides the public part.

export type { Encoding } from "./encoding.js";
export { type RereadOptions, rereadOptions, windowOptions } from "./options.js";
export { PARTITIONS } from "./partitions.js";
export type { EventSchema } from "./schema.js";
export { encodeWindows, latestSeen, sequenceOptions } from "./sequences.js";
export { type NewTables, windowAgain } from "./window-again.js";
