// Where the command keeps a search's finished fits. It is not in --out, which gets whole results or nothing.

import { createHash } from "node:crypto";
import { readdir, rm, stat } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";

const KEPT_DAYS = 14;

function searchesFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  try {
    return join(
      XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"),
      "foretide",
      "searches",
    );
  } catch {
    // A user without a home, as in some containers.
    return join(tmpdir(), `foretide-searches-${process.getuid?.()}`);
  }
}

export function discard(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

/** The folder for the search that writes to `out`; emptied unless it is to be resumed. Abandoned ones are removed. */
export async function openCheckpoints(out: string, resume: boolean): Promise<string> {
  const all = searchesFolder();
  const own = join(all, createHash("sha256").update(resolve(out)).digest("hex").slice(0, 32));
  for (const name of await readdir(all).catch(() => [])) {
    const folder = join(all, name);
    const changed = (await stat(folder).catch(() => undefined))?.mtimeMs ?? Infinity;
    if (folder === own ? !resume : Date.now() - changed > KEPT_DAYS * 86_400_000)
      await discard(folder);
  }
  return own;
}
