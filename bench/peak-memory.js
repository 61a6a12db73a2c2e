import { existsSync, readFileSync, writeSync } from "node:fs";

const STATUS = "/proc/self/status";

/** The most resident memory so far. On Linux, `maxRSS` would start from the parent's. */
export function peakBytes() {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))?.[1];
  return 1024 * Number(own || process.resourceUsage().maxRSS);
}

// Preloaded into a command as `peak-memory.js?report`, it writes that to descriptor 3.
if (import.meta.url.endsWith("?report"))
  process.on("exit", () => writeSync(3, String(peakBytes())));
