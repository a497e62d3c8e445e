import { image } from "../../../firmware/ansi/image.js";
import type { KeyBuffer } from "../../bios/key-buffer.js";
import type { VideoBios } from "../../bios/video/api.js";
import type { Board } from "../../services/board.js";
import { labelPointer, loadFirmware } from "../../services/firmware.js";
import { InterruptHook } from "../../services/hook.js";
import { setVector } from "../../services/interrupts.js";
import { Vector } from "../kernel/layout.js";
import { initialState } from "./state.js";
import type { AnsiTerminal } from "./terminal.js";

const INSTALLATION_CHECK = 0x1a00;
const INSTALLED = 0xff;
const CHARACTER_TICKS = 100;

/** What ANSI.SYS does for output. It takes INT 29h, through which either DOS prints. `hook` is for after the boot. */
export function installAnsi(board: Board, video: VideoBios, keyBuffer: KeyBuffer): { hook(): void } {
  const { cpu, memory, clock, traps } = board;
  const state = board.states.keep("ansi", initialState());
  const multiplexHook = new InterruptHook(
    board,
    "ansi.int2f",
    Vector.Multiplex,
    labelPointer(memory, image, "multiplex"),
  );
  let terminal: AnsiTerminal | undefined;

  async function loadTerminal(): Promise<void> {
    const { AnsiTerminal } = await import("./terminal.js");
    terminal = new AnsiTerminal(state, video, keyBuffer);
  }

  loadFirmware(memory, image);
  traps.on("ansi.output", () => {
    if (!terminal) return board.awaitHost(loadTerminal());
    terminal.write(cpu.al);
    clock.charge(CHARACTER_TICKS);
  });
  traps.on("ansi.multiplex", () => {
    if (cpu.ax === INSTALLATION_CHECK) cpu.al = INSTALLED;
    else multiplexHook.passOn();
  });

  return {
    hook(): void {
      Object.assign(state, initialState());
      setVector(memory, Vector.FastOutput, labelPointer(memory, image, "output"));
      multiplexHook.install();
    },
  };
}
