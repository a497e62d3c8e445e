import { RealmodeError } from "../../../base/errors.js";
import type { RexxProcess } from "../../grants.js";
import type { RexxMessage } from "../../stored/cm-jobs.js";
import type { Run } from "../script/run.js";
import { act, until, type Task } from "../script/task.js";

const CANNOT_GO_ON = "the program took another course when it was run again after a restore";

/**
 * The exchange with one REXX process. No snapshot holds a process, so after a restore the program is started afresh,
 * and given the same replies as before until it has caught up.
 */
export class Conversation {
  private readonly history: ({ heard: string } | { sent: string })[] = [];
  private process: RexxProcess | undefined;
  /** How much of the history the process has been through. */
  private caughtUp = 0;

  constructor(
    private readonly run: Run,
    private readonly program: string,
  ) {}

  start(): Task {
    return act(() => void this.started());
  }

  /** The machine stands still while REXX works, so that how fast the host is leaves no mark on the run. */
  *hear(): Task<RexxMessage> {
    let arrived: RexxMessage | undefined;
    let asked = false;
    const message = yield* until(() => {
      if (!asked) this.run.engine.pc.board.standStillFor(this.next(this.started()).then((own) => (arrived = own)));
      asked = true;
      return arrived;
    });
    if (message.kind === "line") this.history.push({ heard: message.text });
    return message;
  }

  /** The process gets it when it is next listened to. */
  *send(line: string): Task {
    yield* act(() => undefined);
    this.history.push({ sent: line });
  }

  stop(): void {
    this.process?.stop();
  }

  private started(): RexxProcess {
    const { startRexx } = this.run.engine.grants;
    if (startRexx) return (this.process ??= startRexx(this.program));
    throw new RealmodeError("{rexx} is off; allow it with --allow-rexx or allowRexx");
  }

  private async next(process: RexxProcess): Promise<RexxMessage> {
    for (const past of this.history.slice(this.caughtUp)) {
      if ("sent" in past) {
        process.send(past.sent);
        continue;
      }
      const again = await process.next();
      if (again.kind === "end" || again.text !== past.heard) return { kind: "end", error: CANNOT_GO_ON };
    }
    this.caughtUp = this.history.length + 1;
    return process.next();
  }
}
