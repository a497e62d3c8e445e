import { image as programImage } from "../../../firmware/command/image.js";
import { farPointer, linear } from "../../bus/address.js";
import { labelOffset } from "../../services/firmware.js";
import { setVector } from "../../services/interrupts.js";
import type { GuestTask } from "../../services/tasks.js";
import { Psp } from "../kernel/layout.js";
import { Area } from "./programs.js";
import type { Session } from "./session.js";
import type { ShellState } from "./state.js";

const enum Vector {
  Break = 0x23,
  CriticalError = 0x24,
  Command = 0x2e,
}

export function newShellState(): ShellState {
  return {
    started: false,
    permanent: false,
    interrupted: false,
    echo: true,
    errorLevel: 0,
    exitCode: 0,
    failure: null,
    frames: [],
    waiting: null,
  };
}

/** Obeys COMMAND [/P] [/E:size] [/C line | /K line]. */
export function* startUp(shell: Session, tail: string): GuestTask {
  const { memory, psp, state, environment } = shell;
  const [, options, mode, line] = /^(.*?)(?:\/([CK])(.*))?$/is.exec(tail) ?? [];
  const hook = (vector: Vector, offset: number): void => setVector(memory, vector, farPointer(psp, offset));
  state.started = true;
  state.permanent = /\/P/i.test(options) && !isNested(shell);
  memory.write16(linear(psp, Area.LineBuffer), 0);
  hook(Vector.Break, labelOffset(memory, programImage, "onBreak"));
  hook(Vector.CriticalError, labelOffset(memory, programImage, "onCriticalError"));
  if (state.permanent) {
    hook(Vector.Command, labelOffset(memory, programImage, "onCommand"));
    memory.write16(linear(psp, Psp.Parent), psp);
    Object.assign(shell.host.state, { running: false, atPrompt: false });
  }
  if (mode?.toUpperCase() === "C") shell.push({ kind: "exit" });
  if (mode) shell.push({ kind: "line", text: line });
  if (!environment.get("COMSPEC")) yield* environment.set("COMSPEC", environment.programPath);
  yield* environment.reserve(Number(/\/E:?(\d+)/i.exec(options)?.[1] ?? 0));
}

/** Only the first shell takes lines from the host, so a later /P is ignored. */
function isNested({ memory, psp }: Session): boolean {
  const offset = memory.read16(Vector.Command * 4);
  const segment = memory.read16(Vector.Command * 4 + 2);
  return offset === labelOffset(memory, programImage, "onCommand") && segment !== psp;
}
