import type { Progress } from "@foretide/forecast";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

export interface ProgressDisplay {
  update(progress: Progress): void;
  /** Removes the bar. */
  close(): void;
}

/** A bar on a terminal. Elsewhere, such as in a log, one line as each stage begins. */
export function showProgress(
  stream: NodeJS.WriteStream,
  terminal = process.env.TERM,
): ProgressDisplay {
  let latest: Progress | undefined;
  if (!stream.isTTY || terminal === "dumb") {
    const lines = {
      prepare: "",
      search: "Comparing models...\n",
      test: "Testing...\n",
      refit: "Fitting the winner...\n",
    };
    return {
      update(progress) {
        if (progress.stage !== latest?.stage) stream.write(lines[progress.stage]);
        latest = progress;
      },
      close() {},
    };
  }
  const start = performance.now();
  const draw = (): void => {
    if (!latest) return;
    const bar = "█".repeat(Math.round(latest.fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const percent = `${Math.floor(latest.fraction * 100)}%`.padStart(4);
    const line = `${bar} ${percent}  ${Math.floor((performance.now() - start) / 1000)}s  ${latest.message}`;
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
  };
  const timer = setInterval(draw, 1000).unref();
  return {
    update(progress) {
      latest = progress;
      draw();
    },
    close() {
      clearInterval(timer);
      stream.write(CLEAR_LINE);
    },
  };
}
