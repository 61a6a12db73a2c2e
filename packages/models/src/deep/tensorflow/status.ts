import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { type Trial, tryLoading } from "./trial.js";

const PACKAGE = "@tensorflow/tfjs-node-gpu";
const INSTALL = `Run "npm install ${PACKAGE}@4.22".`;
const REBUILD = `Let its install script run, which downloads libtensorflow: "npm rebuild ${PACKAGE}", or "pnpm approve-builds".`;

type Versions = Readonly<Record<string, string>>;

export type TensorflowStatus = { readonly installed: boolean; readonly versions: Versions } & (
  | { readonly loads: true; readonly gpu: boolean; readonly folder: string }
  | { readonly loads: false; readonly gpu: false; readonly problem: string }
);

function failure(problem: string, versions: Versions = {}): TensorflowStatus {
  return { installed: true, loads: false, gpu: false, problem, versions };
}

/** Looks beside this package, and then in the user's project, for a command installed elsewhere. */
function findManifest(): string | undefined {
  for (const from of [import.meta.url, join(process.cwd(), "index.js")]) {
    try {
      return createRequire(from).resolve(`${PACKAGE}/package.json`);
    } catch {
      // Not found from there.
    }
  }
  return undefined;
}

function missingCudaLibraries({ log, ...outcome }: Trial): string[] {
  const logged = log.matchAll(/Could not load dynamic library '(?<name>[^']+)'/g);
  const linked = ("error" in outcome ? outcome.error : "").matchAll(
    /(?<name>\S+): cannot open shared/g,
  );
  const names = [...logged, ...linked].map(({ groups }) => groups?.name ?? "");
  // TensorRT (libnvinfer) is reported in the same words, but is optional.
  return [...new Set(names)].filter((name) => /^(lib|nv)?cu/.test(name));
}

function explainCuda(missing: readonly string[]): string {
  const driver = missing.some((name) => /^(lib|nv)cuda\./.test(name)) ? "NVIDIA's driver, " : "";
  const path = process.platform === "win32" ? "PATH" : "LD_LIBRARY_PATH";
  return `TensorFlow cannot find ${missing.join(", ")}. It needs ${driver}CUDA 11 (11.2 or later; CUDA 12 will not do) and cuDNN 8: install them, and add their libraries to ${path}.`;
}

function explainError(error: string): string {
  if (/tfjs_binding\.node\) can not be found/.test(error))
    return `the binding of ${PACKAGE} is not built. ${REBUILD}`;
  const cause = error.split("\n", 1)[0]?.replace(/\.$/, "");
  return `${PACKAGE} is installed, but fails (${cause}). ${REBUILD}`;
}

async function examine(manifest: string): Promise<TensorflowStatus> {
  const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
  const own = { [PACKAGE]: version };
  const [major, minor = 0] = version.split(".").map(Number);
  if (major !== 4 || minor < 22)
    return failure(`${PACKAGE} is at ${version}, and 4.22 is needed. ${INSTALL}`, own);

  const folder = dirname(manifest);
  const trial = await tryLoading(folder);
  const missing = missingCudaLibraries(trial);
  if ("error" in trial) {
    const linked = missing.some((name) => trial.error.includes(name));
    return failure(linked ? explainCuda(missing) : explainError(trial.error), own);
  }
  const versions = { ...own, libtensorflow: trial.libtensorflow };
  // Without its libraries TensorFlow falls back to the CPU, which must not pass for a GPU run.
  const cpuWanted = ["", "-1"].includes(process.env.CUDA_VISIBLE_DEVICES ?? "all");
  if (!trial.gpu && !cpuWanted && missing.length > 0) {
    const onCpu = "To run it on the CPU, set CUDA_VISIBLE_DEVICES=-1.";
    return failure(`${explainCuda(missing)} ${onCpu}`, versions);
  }
  return { installed: true, loads: true, gpu: trial.gpu, folder, versions };
}

const examined = new Map<string, Promise<TensorflowStatus>>();

/** Whether tfjs-node-gpu would load, found without loading it into this process. */
export async function tensorflowStatus(): Promise<TensorflowStatus> {
  const manifest = findManifest();
  if (manifest === undefined)
    return { ...failure(`${PACKAGE} is not installed. ${INSTALL}`), installed: false };
  if (!isMainThread)
    return failure(`${PACKAGE} is not safe in a worker thread. Run the fit in a child process.`);
  const status = examined.get(manifest) ?? examine(manifest);
  examined.set(manifest, status);
  return status;
}
