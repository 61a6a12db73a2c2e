import { randomUUID } from "node:crypto";
import { mkdir, open, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { ForetideError, type RunOptions } from "@foretide/core-native";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "part of the path is a file, not a folder. Check the path",
  EEXIST: "a file has the name of its folder. Choose another place",
  EISDIR: "it is a folder. Give the path of a file",
  EACCES: "permission is denied. Change the permissions or the path",
  EROFS: "the disk is read-only. Choose another place",
  ENOSPC: "the disk is full. Free some space",
  ERR_FS_FILE_TOO_LARGE: "it is over 2 GB. Check the path",
};

function explain(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function cannotRead(path: string | URL, cause: unknown): ForetideError {
  return new ForetideError("CANNOT_READ", `Cannot read ${path}: ${explain(cause)}.`, { cause });
}

export async function readBytes(path: string | URL, { signal }: RunOptions = {}): Promise<Buffer> {
  try {
    return await readFile(path, { signal });
  } catch (cause) {
    signal?.throwIfAborted();
    throw cannotRead(path, cause);
  }
}

export type FileContent = string | Uint8Array | Iterable<string>;

/** Writes every file beside its path first, and replaces none until all are safely on disk. */
export async function writeFiles(
  files: ReadonlyMap<string, FileContent>,
  { makeFolders = false } = {},
): Promise<void> {
  const drafts = new Map<string, string>();
  let path = "";
  try {
    for (const [target, content] of files) {
      path = target;
      if (makeFolders) await mkdir(dirname(path), { recursive: true });
      const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
      const handle = await open(draft, "wx");
      drafts.set(path, draft);
      try {
        await writeFile(handle, content);
        await handle.sync();
      } finally {
        await handle.close();
      }
    }
    for (const [target, draft] of drafts) {
      path = target;
      await rename(draft, path);
    }
  } catch (cause) {
    await Promise.all([...drafts.values()].map((draft) => rm(draft, { force: true })));
    throw new ForetideError("CANNOT_WRITE", `Cannot write ${path}: ${explain(cause)}.`, { cause });
  }
}
