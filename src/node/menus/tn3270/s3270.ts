// s3270 takes an action on each line, and answers with lines of data, a line of status, and "ok" or "error".
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import { RealmodeError } from "../../../base/errors.js";

const DATA = "data: ";
const NOT_INSTALLED = "a 3270 session needs s3270; install it, as with apt-get install s3270";

export interface Answer {
  readonly ok: boolean;
  readonly data: readonly string[];
  readonly locked: boolean;
  readonly connected: boolean;
  /** From 0. */
  readonly cursor: { readonly x: number; readonly y: number };
}

function answerOf(ok: boolean, lines: readonly string[]): Answer {
  const [keyboard, , , connection = "", , , , , row, column] = lines.at(-1)?.split(" ") ?? [];
  return {
    ok,
    data: lines.slice(0, -1).map((line) => line.slice(DATA.length)),
    locked: keyboard !== "U",
    connected: connection.startsWith("C"),
    cursor: { x: Number(column) || 0, y: Number(row) || 0 },
  };
}

export class S3270 {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  private cause = "";

  constructor(args: readonly string[]) {
    const child = spawn("s3270", args);
    child.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      this.cause = code === "ENOENT" ? NOT_INSTALLED : `cannot start s3270: ${message}`;
    });
    child.stderr.setEncoding("utf8").once("data", (text: string) => (this.cause = `s3270: ${text.split("\n")[0]}`));
    // A process that has ended says so by closing its output.
    child.stdin.on("error", () => {});
    process.on("exit", this.stop);
    this.lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    this.child = child;
  }

  /** One at a time. Nothing in `action` may come from a script or a screen, as some actions run programs. */
  async perform(action: string): Promise<Answer> {
    this.child.stdin.write(`${action}\n`);
    for (const lines: string[] = []; ;) {
      const { done, value: line } = await this.lines.next();
      if (done) throw new RealmodeError(this.cause || "s3270 has ended unexpectedly");
      if (line === "ok" || line === "error") return answerOf(line === "ok", lines);
      lines.push(line);
    }
  }

  readonly stop = (): void => {
    process.off("exit", this.stop);
    this.child.kill("SIGKILL");
  };
}
