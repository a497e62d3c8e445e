// INT 10h functions 1Ch and 4F04h, which save the card's state in a program's buffer and restore it.
import { linear } from "../../bus/address.js";
import { CrtcRegister } from "../../vga/chips/crtc.js";
import { DAC_BYTES, DAC_SIZE, DacPort } from "../../vga/chips/dac.js";
import { Path } from "../../bus/planar-path.js";
import type { RegisterFile } from "../../vga/chips/register-file.js";
import { BANK_SIZE, VIDEO_MEMORY_SIZE } from "../../vga/planes.js";
import { PLAIN_VGA } from "../../vga/super-vga.js";
import type { Vga } from "../../vga/vga.js";
import { Bda } from "../data-area.js";
import type { VideoContext } from "./context.js";
import { VideoVector } from "./data.js";
import { findMode, isVesa } from "./modes.js";

export const enum StateRequest {
  Size,
  Save,
  Restore,
}

/** The bits of CX that function 1Ch knows; VESA adds one. */
export const VGA_STATES = 0x07;
const BLOCK_SIZE = 64;

interface Piece {
  readonly size: number;
  save(): ArrayLike<number>;
  restore(bytes: Uint8Array): void;
}

function chipPiece(chip: RegisterFile): Piece {
  return {
    size: chip.values.length + 1,
    save: () => [chip.state.index, ...chip.values],
    restore(bytes) {
      bytes.subarray(1).forEach((value, index) => chip.write(index, value));
      chip.state.index = bytes[0];
    },
  };
}

function numbersPiece(count: number, save: () => number[], restore: (numbers: Int32Array) => void): Piece {
  return {
    size: count * 4,
    save: () => new Uint8Array(Int32Array.from(save()).buffer),
    restore: (bytes) => restore(new Int32Array(bytes.buffer)),
  };
}

function hardwarePieces(vga: Vga): Piece[] {
  const { path } = vga.planes;
  const general = numbersPiece(
    2,
    () => [vga.miscellaneous, path[Path.Latches]],
    ([miscellaneous, latches]) => {
      vga.miscellaneous = miscellaneous & 0xff;
      path[Path.Latches] = latches;
      // Unlocks the registers that follow.
      vga.crtc.write(CrtcRegister.RetraceEnd, 0);
    },
  );
  return [general, ...[vga.sequencer, vga.crtc, vga.graphics, vga.attribute].map(chipPiece)];
}

function biosPieces({ memory }: VideoContext): Piece[] {
  const range = (start: number, size: number): Piece => ({
    size,
    save: () => memory.readBytes(start, size),
    restore: (bytes) => memory.writeBytes(start, bytes),
  });
  const vectors = [VideoVector.CrtcParameters, VideoVector.UpperFont, VideoVector.GraphicsFont];
  return [
    range(Bda.Equipment, 1),
    range(Bda.VideoMode, Bda.ColourSelect + 1 - Bda.VideoMode),
    range(Bda.LastRow, Bda.DisplayCombination + 1 - Bda.LastRow),
    range(Bda.VideoSavePointer, 4),
    ...vectors.map((vector) => range(vector * 4, 4)),
  ];
}

function dacPiece({ dac }: Vga): Piece {
  return {
    size: DAC_BYTES + 1,
    save: () => [dac.readPort(DacPort.Mask), ...dac.entries(0, DAC_SIZE)],
    restore(bytes) {
      dac.writePort(DacPort.Mask, bytes[0]);
      dac.load(0, bytes.subarray(1));
    },
  };
}

function superVgaPiece(vga: Vga): Piece {
  const { superVga } = vga;
  return numbersPiece(
    4,
    () => [superVga.mode, superVga.bank, superVga.lineLength, superVga.start],
    ([number, bank, lineLength, start]) => {
      // The buffer is the program's, and may hold anything.
      const mode = findMode(number);
      if (!mode || !isVesa(mode)) return vga.setSuperVga(PLAIN_VGA);
      vga.setSuperVga({
        mode: mode.number,
        bank: bank & (VIDEO_MEMORY_SIZE / BANK_SIZE - 1),
        lineLength: Math.max(lineLength & 0xfff8, mode.width),
        start: start & (2 * VIDEO_MEMORY_SIZE - 1),
      });
    },
  );
}

/** The buffer is at ES:BX, and its size in blocks goes to BX. Returns false if the request is unknown. */
export function serveState(context: VideoContext, vga: Vga, request: StateRequest, states: number): boolean {
  const { cpu, memory } = context.board;
  const groups = [hardwarePieces(vga), biosPieces(context), [dacPiece(vga)], [superVgaPiece(vga)]];
  if (request > StateRequest.Restore) return false;
  const address = linear(cpu.es, cpu.bx);
  // The buffer starts with what it holds, so that a program can restore less than it saved.
  if (request === StateRequest.Save) memory.write8(address, states);
  const held = request === StateRequest.Restore ? memory.read8(address) : states;
  let size = 1;
  groups.forEach((pieces, bit) => {
    if (!(held & (1 << bit))) return;
    for (const piece of pieces) {
      if (request === StateRequest.Save) memory.writeBytes(address + size, piece.save());
      if (request === StateRequest.Restore && states & (1 << bit)) {
        piece.restore(memory.readBytes(address + size, piece.size));
      }
      size += piece.size;
    }
  });
  if (request === StateRequest.Size) cpu.bx = Math.ceil(size / BLOCK_SIZE);
  return true;
}
