import type { Board } from "../../services/board.js";
import type { Card } from "../../vga/card.js";
import type { CrtcRegister } from "../../vga/chips/crtc.js";
import type { Vga } from "../../vga/vga.js";
import { Bda } from "../data-area.js";
import type { VideoData } from "./data.js";

/** What every part of the video BIOS works on. */
export interface VideoContext {
  readonly board: Board;
  readonly memory: Board["memory"];
  readonly data: VideoData;
  readonly card: Card;
  /** The same card, if it is a VGA. */
  readonly vga: Vga | undefined;
}

/** Through the port that the data area names, which suits either card. */
export function writeCrtc({ board, memory }: VideoContext, register: CrtcRegister, value: number): void {
  board.ports.write16(memory.read16(Bda.CrtcPort), ((value & 0xff) << 8) | register);
}

export function writeCrtcPair(context: VideoContext, firstRegister: CrtcRegister, word: number): void {
  writeCrtc(context, firstRegister, word >> 8);
  writeCrtc(context, firstRegister + 1, word);
}
