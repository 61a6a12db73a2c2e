// tfjs-node-gpu is first loaded in a child process. Only there can libtensorflow's log be read,
// which alone names a missing CUDA library; a crash does no harm; and a process that then goes on
// with the native backend is spared the library's memory.
import { spawn } from "node:child_process";

export type Trial = { readonly log: string } & (
  | { readonly gpu: boolean; readonly libtensorflow: string }
  | { readonly error: string }
);

const TIME_LIMIT_SECONDS = 120;

const SCRIPT = `
let outcome;
try {
  const backend = require(process.argv[1]).backend();
  outcome = { gpu: backend.isUsingGpuDevice, libtensorflow: backend.binding.TF_Version };
} catch (error) {
  outcome = { error: String(error?.message ?? error) };
}
process.send(outcome, () => process.exit());
`;

export function tryLoading(folder: string): Promise<Trial> {
  return new Promise<Trial>((resolve, reject) => {
    const child = spawn(process.execPath, ["--input-type=commonjs", "--eval", SCRIPT, folder], {
      // Without growth, the trial would reserve all of the GPU's memory.
      env: { ...process.env, TF_CPP_MIN_LOG_LEVEL: "0", TF_FORCE_GPU_ALLOW_GROWTH: "true" },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      timeout: TIME_LIMIT_SECONDS * 1000,
      windowsHide: true,
    });
    let log = "";
    let outcome: Trial | undefined;
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
      log += chunk;
    });
    child.on("message", (message) => {
      outcome = message as Trial;
    });
    child.on("error", reject);
    child.on("close", (code, signal) => {
      const error = child.killed
        ? `it was still loading after ${TIME_LIMIT_SECONDS} seconds`
        : `loading it ends the process with ${signal ?? `exit code ${code}`}`;
      resolve({ ...(outcome ?? { error }), log });
    });
  }).catch(({ message }: Error) => ({
    error: `no process could be started to try it: ${message}`,
    log: "",
  }));
}
