// tmux gives the command a real pseudo-terminal, and shows what a person would see on it.
import type { ExecutionContext } from "ava";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scratchFolder } from "../command-line.js";

const PATIENCE_MS = 60_000;
/** Whether the alternate screen, the cursor, mouse reports and line wrap are on. */
const MODES = "#{alternate_on}#{cursor_flag}#{mouse_any_flag}#{wrap_flag}";

export function openTerminal(t: ExecutionContext, nodeArguments: string) {
  const socket = join(scratchFolder(t), "tmux");
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", socket, ...args], { encoding: "utf8" });
  const script = [
    "trap : INT",
    "modes=$(stty -g)",
    `env -u CI -u NO_COLOR -u TMUX FORCE_COLOR=3 '${process.execPath}' ${nodeArguments}`,
    'status=$?; [ "$(stty -g)" = "$modes" ] && echo "[status $status, restored]"',
    "exec sleep 600",
  ];
  tmux("new-session", "-d", "-x", "80", "-y", "26", "sh", "-c", script.join("\n"));
  t.teardown(() => tmux("kill-server"));
  const until = async (read: () => string, pattern: RegExp) => {
    for (const end = Date.now() + PATIENCE_MS; !pattern.test(read()) && Date.now() < end;) await sleep(40);
    t.regex(read(), pattern);
  };
  const shows = (pattern: RegExp) => until(() => tmux("capture-pane", "-p"), pattern);
  const hasModes = (modes: string) => until(() => tmux("display", "-p", MODES), new RegExp(modes));
  return {
    shows,
    hasModes,
    colours: () => tmux("capture-pane", "-p", "-e"),
    press: (...keys: string[]) => tmux("send-keys", ...keys),
    send: (text: string) => tmux("send-keys", "-l", text),
    child: () => Number(execFileSync("pgrep", ["-P", tmux("display", "-p", "#{pane_pid}").trim()])),
    async endsWith(status: number) {
      await shows(new RegExp(`\\[status ${status}, restored]`));
      await hasModes("0101");
    },
  };
}
