import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { decodeCp437, encodeCp437 } from "../../base/cp437.js";
import type { RexxProcess } from "../../mouse-menus/grants.js";
import type { RexxMessage } from "../../mouse-menus/stored/cm-jobs.js";
import { forUser } from "../host/errors.js";
import { ScratchFolder } from "../host/writing.js";

/** The machine stands still while REXX works, so it may not work for ever. */
const PATIENCE_MS = 10_000;
const MOST_UNREAD = 1 << 20;
const LONGEST_COMPLAINT = 4000;
const NOT_INSTALLED = "REXX needs Regina; install it, as with apt-get install regina-rexx";

/** Regina gives an error in general and then in detail, after any trace. Null if there is none. */
function complaintIn(errors: string): string | null {
  const [general, detail] = errors.match(/^Error \d.*/gm)?.slice(-2) ?? [];
  const said = general?.replace(/ running "[^"]*"/, "").concat(detail?.replace(/^Error [\d.]+/, "") ?? "");
  return said?.replace(/: \[Syntax error while parsing\](?=:)|[[\]]/g, "") ?? null;
}

/** Those that must not outlive this process. */
const running = new Set<Regina>();
process.on("exit", () => running.forEach((regina) => regina.stop()));

/** Regina in its restricted mode, which runs no commands and writes no files. The program must be confined too. */
class Regina implements RexxProcess {
  private readonly folder = new ScratchFolder("rexx");
  private readonly child: ChildProcessWithoutNullStreams;
  private output = "";
  private errors = "";
  private end: RexxMessage | undefined;
  private wake = (): void => {};

  constructor(source: string) {
    const file = this.folder.write("program.rexx", encodeCp437(source));
    const child = spawn("regina", ["-r", file], { cwd: this.folder.path, env: { PATH: process.env.PATH } });
    child.stdout.on("data", (bytes: Buffer) => {
      this.output += decodeCp437(bytes);
      if (this.output.length > MOST_UNREAD) this.abandon("the program has written too much");
      this.wake();
    });
    child.stderr.on(
      "data",
      (bytes: Buffer) => (this.errors = (this.errors + decodeCp437(bytes)).slice(-LONGEST_COMPLAINT)),
    );
    // A program that has ended says so by closing.
    child.stdin.on("error", () => {});
    child.on("error", (error: NodeJS.ErrnoException) =>
      this.abandon(error.code === "ENOENT" ? NOT_INSTALLED : error.message),
    );
    child.on("close", () => {
      this.end ??= { kind: "end", error: complaintIn(this.errors) };
      this.wake();
    });
    running.add(this);
    this.child = child;
  }

  async next(): Promise<RexxMessage> {
    const timer = setTimeout(() => this.abandon(`the program ran for more than ${PATIENCE_MS / 1000} s`), PATIENCE_MS);
    while (!this.output.includes("\n") && !this.end) await new Promise<void>((resolve) => (this.wake = resolve));
    clearTimeout(timer);
    const length = this.output.indexOf("\n");
    if (length < 0) return this.end as RexxMessage;
    const text = this.output.slice(0, length).replace(/\r$/, "");
    this.output = this.output.slice(length + 1);
    return { kind: "line", text };
  }

  send(line: string): void {
    this.child.stdin.write(`${line}\n`);
  }

  stop(): void {
    running.delete(this);
    this.child.kill("SIGKILL");
    this.folder.remove();
  }

  private abandon(error: string): void {
    this.end ??= { kind: "end", error };
    this.output = "";
    this.stop();
    this.wake();
  }
}

export function startRegina(source: string): RexxProcess {
  return forUser("start REXX", () => new Regina(source));
}
