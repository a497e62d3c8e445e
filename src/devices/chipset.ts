import type { Board } from "../services/board.js";
import { Dma } from "./dma.js";
import { GamePort } from "./game-port.js";
import { KeyboardController } from "./keyboard/controller.js";
import { Keyboard } from "./keyboard/keyboard.js";
import { InterruptController, Irq } from "./pic.js";
import { Pit } from "./pit.js";
import { Printer } from "./printer.js";
import { Rtc } from "./rtc.js";
import { Mixer } from "./sound/mixer.js";
import { Opl2 } from "./sound/opl2.js";
import { SoundBlaster } from "./sound/sound-blaster.js";
import { connectSpeaker } from "./sound/speaker.js";
import { SystemLines } from "./system-lines.js";
import { Uart } from "./uart.js";

export type { JoystickPosition } from "./game-port.js";

export interface ChipsetOptions {
  /** What the real-time clock shows at tick 0, as `Date.UTC` gives it. The guest knows no time zones. */
  readonly startTime: number;
}

/** The chips and cards of an AT, apart from the video adapter. */
export interface Chipset {
  readonly pic: InterruptController;
  readonly pit: Pit;
  readonly lines: SystemLines;
  readonly keyboard: Keyboard;
  readonly keyboardController: KeyboardController;
  readonly rtc: Rtc;
  readonly gamePort: GamePort;
  readonly serial: Uart;
  readonly printer: Printer;
  readonly mixer: Mixer;
  /** Pulses the reset line of the slots, which silences the sound card. */
  resetCards(): void;
}

export function createChipset(board: Board, { startTime }: ChipsetOptions): Chipset {
  const { cpu } = board;
  const pic = new InterruptController(board);
  const pit = new Pit(board, pic);
  const lines = new SystemLines(board);
  const keyboard = new Keyboard(board.states, board.clock);
  const dma = new Dma(board);
  const mixer = new Mixer(board);
  const opl2 = new Opl2(board, mixer);
  const soundBlaster = new SoundBlaster(board, pic, dma, mixer);
  connectSpeaker(board.clock, pit, mixer);
  cpu.interruptSource = pic;
  cpu.shutDown.listen(() => lines.resetCpu());
  cpu.fpuError.listen(() => pic.pulse(Irq.Coprocessor));
  return {
    pic,
    pit,
    lines,
    keyboard,
    keyboardController: new KeyboardController(board, pic, lines, keyboard),
    rtc: new Rtc(board, pic, startTime),
    gamePort: new GamePort(board),
    serial: new Uart(board, pic),
    printer: new Printer(board, pic),
    mixer,
    resetCards() {
      soundBlaster.reset();
      opl2.reset();
      dma.reset();
    },
  };
}
