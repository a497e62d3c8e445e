// Chromium and `realmode serve`, for tests and benchmarks.
import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { chromium, type Browser } from "playwright-core";
import { command } from "./prerequisites.js";

export const CHROMIUM = command("chromium");

const WITHOUT_NETWORK = [
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function startChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM.path, args: ["--disable-gpu", ...WITHOUT_NETWORK] });
}

/** Starts the built command on a free port. */
export function startServer(...args: string[]): Promise<{ url: string; stop(): void }> {
  const child = spawn(process.execPath, [resolve("dist/realmode.cjs"), "serve", "--port", "0", ...args]);
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (line) => resolve({ url: /http:\S+/.exec(line)?.[0] ?? "", stop: () => child.kill() }));
    child.once("close", (status) => reject(new Error(`realmode serve ended with ${status}: ${errors}`)));
  });
}
