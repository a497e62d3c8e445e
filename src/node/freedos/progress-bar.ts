import type { Progress } from "./boot-diskette.js";

const BAR_WIDTH = 30;

/** Draws in place on a terminal. A log or a pipe gets one line instead. */
export function progressBar(title: string, stream: { isTTY?: boolean; write(text: string): unknown }): Progress {
  let started = false;
  return (received, total) => {
    if (received === undefined) {
      if (started && stream.isTTY) stream.write("\n");
      return;
    }
    const share = received / total;
    const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH);
    if (stream.isTTY) stream.write(`\r${title} [${bar}] ${Math.floor(share * 100)}%`);
    else if (!started) stream.write(`${title} (${Math.round(total / 1024)} KB)\n`);
    started = true;
  };
}
