import { CommanderError } from "commander";
import { printable } from "./print.js";
import { createProgram } from "./program.js";
import { Stopped } from "./stopped.js";

const GRACE_MILLISECONDS = 1500;
const INPUT_ERRORS = ["ForetideError", "MetricError", "EncoderError"];

/** By name, since a plugin may bring its own copies of these classes. */
function isInputError(error: unknown): error is Error {
  return (
    error instanceof Error &&
    INPUT_ERRORS.includes(error.name) &&
    Reflect.get(error, "code") !== "INTERNAL"
  );
}

const STOPPED = new Map<string | undefined, string>([
  [
    "forecast",
    "Stopped. Nothing was written. Add --resume to go on from the fits that were finished.",
  ],
  ["worker", "Stopped."],
]);

/** Runs the command. Gives 0 on success, 2 for bad input or usage, 130 if interrupted, otherwise 1. */
export async function main(argv: readonly string[]): Promise<number> {
  const stop = new AbortController();
  // Only once, so that a second Ctrl-C ends the process at once.
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stop.abort());
  const stopped = STOPPED.get(argv[2]) ?? "Stopped. Nothing was written.";
  // Work that does not heed the signal, such as a plugin's loop, is not waited for.
  const watchForStop = async (): Promise<void> => {
    // If the core cannot load, the command says so itself.
    const core = await import("@foretide/core-native").catch(() => undefined);
    core?.native.exitAfterInterrupt(GRACE_MILLISECONDS, stopped);
  };
  // A reader that has seen enough, such as `head`, is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  try {
    await createProgram(stop.signal).hook("preAction", watchForStop).parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (stop.signal.aborted) {
      console.error(error instanceof Stopped ? printable(error.message) : stopped);
      return 130;
    }
    console.error(isInputError(error) ? `error: ${printable(error.message)}` : error);
    return isInputError(error) ? 2 : 1;
  }
}
