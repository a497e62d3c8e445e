import { encodeCp437 } from "../../base/cp437.js";
import { clamp } from "../../base/numbers.js";
import type { KeyBuffer } from "../../bios/key-buffer.js";
import type { VideoBios } from "../../bios/video/api.js";
import { Ascii } from "../kernel/console/ascii.js";
import { type AnsiState, PLAIN_ATTRIBUTE } from "./state.js";

const MOST_PARAMETERS = 128;
const REPORT_CURSOR = 6;
/** Among the numbers of video modes, this one stands for wrapping at the end of a row. */
const WRAP_MODE = 7;
const FIRST_FOREGROUND = 30;
const FIRST_BACKGROUND = 40;
/** ANSI counts red before blue, and the PC blue before red. */
const PC_COLOURS = [0, 4, 2, 6, 1, 5, 3, 7];
const FOREGROUND_BITS = 0x0f;

/** The bits of the attribute that each rendition keeps, and those that it sets. */
const RENDITIONS = new Map<number, readonly [keep: number, set: number]>([
  [0, [0x00, PLAIN_ATTRIBUTE]],
  [1, [0xff, 0x08]], // bright
  [4, [0xf8, 0x01]], // underlined on a monochrome card, and so blue on others
  [5, [0xff, 0x80]], // blinking
  [7, [0xf8, 0x70]], // reversed
  [8, [0x88, 0x00]], // hidden
  ...PC_COLOURS.map((colour, index) => [FIRST_FOREGROUND + index, [0xf8, colour]] as const),
  ...PC_COLOURS.map((colour, index) => [FIRST_BACKGROUND + index, [0x8f, colour << 4]] as const),
]);

/** Turns console output with the escape sequences of ANSI.SYS into changes of the screen. */
export class AnsiTerminal {
  constructor(
    private readonly state: AnsiState,
    private readonly video: VideoBios,
    private readonly keyBuffer: KeyBuffer,
  ) {}

  write(byte: number): void {
    const { state } = this;
    if (state.phase === "parameters") return this.continueSequence(byte);
    if (state.phase === "escape" && String.fromCharCode(byte) === "[") {
      Object.assign(state, { phase: "parameters", parameters: [0], used: true });
    } else if (byte === Ascii.Escape) {
      state.phase = "escape";
    } else {
      state.phase = "text";
      this.print(byte);
    }
  }

  private continueSequence(byte: number): void {
    const { state } = this;
    const { parameters } = state;
    const character = String.fromCharCode(byte);
    if (state.quote !== 0) {
      if (byte === state.quote) state.quote = 0;
    } else if (character === '"' || character === "'") {
      state.quote = byte;
    } else if (character >= "0" && character <= "9") {
      parameters.push((10 * (parameters.pop() ?? 0) + Number(character)) & 0xff);
    } else if (character === ";") {
      if (parameters.length < MOST_PARAMETERS) parameters.push(0);
    } else if (character !== "=" && character !== "?") {
      state.phase = "text";
      this.obey(character, parameters);
    }
  }

  private obey(command: string, parameters: readonly number[]): void {
    const { state, video } = this;
    const { column, row } = video.getCursor();
    const [first, second = 0] = parameters;
    const distance = first || 1;
    switch (command) {
      case "A":
        return this.moveTo(column, row - distance);
      case "B":
        return this.moveTo(column, row + distance);
      case "C":
        return this.moveTo(column + distance, row);
      case "D":
        return this.moveTo(column - distance, row);
      case "H":
      case "f":
        return this.moveTo(second - 1, first - 1);
      case "s":
        state.saved = { column, row };
        return;
      case "u":
        return this.moveTo(state.saved.column, state.saved.row);
      case "J":
        this.scroll(0);
        return this.moveTo(0, 0);
      case "K":
        return video.scroll({ left: column, top: row, right: video.columns - 1, bottom: row }, 0, this.blank);
      case "m":
        return parameters.forEach((rendition) => this.render(rendition));
      case "h":
      case "l":
        if (first === WRAP_MODE) state.wraps = command === "h";
        else video.setMode(first);
        return;
      case "n":
        if (first === REPORT_CURSOR) this.type(`[${row + 1};${column + 1}R\r`);
    }
  }

  private render(rendition: number): void {
    const [keep, set] = RENDITIONS.get(rendition) ?? [0xff, 0];
    this.state.attribute = (this.state.attribute & keep) | set;
  }

  private type(reply: string): void {
    for (const byte of [Ascii.Escape, ...encodeCp437(reply)]) this.keyBuffer.put(byte);
  }

  private print(byte: number): void {
    const { state, video } = this;
    // Teletype output does not count as taking over the screen, so a plain program still streams to a terminal.
    if (!state.used || byte === Ascii.Bell || byte === Ascii.Backspace || byte === Ascii.Return)
      return video.teletype(byte);
    const { column, row } = video.getCursor();
    if (byte === Ascii.LineFeed) return this.nextRow(column, row);
    video.writeCell(column, row, byte, this.isText ? state.attribute : state.attribute & FOREGROUND_BITS);
    if (column + 1 >= video.columns && state.wraps) this.nextRow(0, row);
    else this.moveTo(column + 1, row);
  }

  private nextRow(column: number, row: number): void {
    if (row + 1 >= this.video.rows) this.scroll(1);
    this.moveTo(column, row + 1);
  }

  /** By no lines clears the screen. */
  private scroll(lines: number): void {
    const { video } = this;
    video.scroll({ left: 0, top: 0, right: video.columns - 1, bottom: video.rows - 1 }, lines, this.blank);
  }

  private moveTo(column: number, row: number): void {
    const { video } = this;
    video.setCursor(clamp(column, 0, video.columns - 1), clamp(row, 0, video.rows - 1));
  }

  private get isText(): boolean {
    return this.video.mode.model === "text";
  }

  private get blank(): number {
    return this.isText ? this.state.attribute : 0;
  }
}
