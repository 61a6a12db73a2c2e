// What submitters and workers agree on. A search is one hash in Redis, which holds its data and its
// results, so that deleting it, or letting it expire, leaves nothing behind.

import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { z } from "zod";

export const QUEUE = "foretide";

export const { version: VERSION } = createRequire(import.meta.url)("../package.json") as {
  version: string;
};

export const message = z.object({
  version: z.string(),
  /** Names the search's hash. */
  search: z.uuid(),
  /** The SHA-256 of the data, and the number of its pieces. */
  data: z.string(),
  pieces: z.int().min(1),
  /** JSON for `@foretide/forecast`: a model's name, its options and a fold. */
  job: z.string(),
});
export type Message = z.infer<typeof message>;

export const searchKey = (search: string): string => `foretide:search:${search}`;
export const pieceField = (piece: number): string => `data:${piece}`;
export const RESULT = "result:";

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
