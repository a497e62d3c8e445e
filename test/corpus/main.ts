// npm run corpus. This file is also the script of its own worker thread.
import { isMainThread } from "node:worker_threads";
import { Runner, serve } from "./runner.js";
import { survey } from "./survey.js";

if (isMainThread) {
  const runner = new Runner(new URL(import.meta.url));
  process.exitCode = (await survey(runner).finally(() => runner.close())) ? 0 : 1;
} else {
  serve();
}
