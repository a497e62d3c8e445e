// INT 10h functions 12h, 1Ah and 1Bh: options, and what the card is.
import { linear } from "../../bus/address.js";
import { AttributeMode } from "../../vga/chips/attribute.js";
import { SequencerRegister } from "../../vga/chips/sequencer.js";
import { Miscellaneous, type Vga } from "../../vga/vga.js";
import { Bda } from "../data-area.js";
import { SavePointer, VideoControl, VideoFlag } from "./data.js";
import { isMonochrome } from "./modes.js";
import { romAddress, romPointer } from "./rom.js";
import type { Screen } from "./drawing/screen.js";
import type { Subfunctions } from "./subfunctions.js";

/** A function shows that it exists by returning its own number in AL. */
const OPTIONS_FUNCTION = 0x12;
const COMBINATION_FUNCTION = 0x1a;
const INFORMATION_FUNCTION = 0x1b;

const MEMORY_256K = 3;
const SCREEN_OFF = 0x20;
const COMBINATION_TABLE_HEADER = 4;
const UNKNOWN_COMBINATION = 0xff;
const SCAN_LINE_CODES = [200, 350, 400, 480];
/** The flags and the switch settings for 200, 350 and 400 lines of text. */
const TEXT_LINE_SETTINGS = [
  [VideoFlag.Lines200, 0x08],
  [0, 0x09],
  [VideoFlag.Lines400, 0x09],
];

/** The buffer that function 1Bh fills. */
const enum Information {
  Functionality = 0x00,
  /** A copy of the data area from the mode to the colour select. */
  DataArea = 0x04,
  Rows = 0x22,
  CellHeight = 0x23,
  Displays = 0x25,
  Colours = 0x27,
  Pages = 0x29,
  ScanLines = 0x2a,
  FontBlocks = 0x2b,
  Flags = 0x2d,
  MemorySize = 0x31,
  SavePointers = 0x32,
  Size = 0x40,
}

export function optionServices({ context }: Screen, vga: Vga): Subfunctions {
  const { memory, data, board } = context;
  const { cpu } = board;

  /** AL is 0 to turn the thing on, and 1 to turn it off. */
  const option = (apply: (on: boolean) => void) => (): void => {
    if (cpu.al > 1) return;
    apply(cpu.al === 0);
    cpu.al = OPTIONS_FUNCTION;
  };
  const withBit = (value: number, bit: number, on: boolean): number => (on ? value | bit : value & ~bit);

  return {
    0x10() {
      const switches = memory.read8(Bda.VideoSwitches);
      cpu.bh = Number(data.has(Bda.VideoControl, VideoControl.Monochrome));
      cpu.bl = MEMORY_256K;
      cpu.ch = switches >> 4;
      cpu.cl = switches & 0x0f;
    },
    // Asks for a print-screen routine that knows the number of rows, which the system's own does.
    0x20() {},
    0x30() {
      if (cpu.al >= TEXT_LINE_SETTINGS.length) return;
      const [flags, switches] = TEXT_LINE_SETTINGS[cpu.al];
      data.setField(Bda.VideoFlags, VideoFlag.Lines200 | VideoFlag.Lines400, flags);
      data.setField(Bda.VideoSwitches, 0x0f, switches);
      cpu.al = OPTIONS_FUNCTION;
    },
    0x31: option((on) => data.setBits(Bda.VideoFlags, VideoFlag.KeepPalette, !on)),
    0x32: option((on) => void (vga.miscellaneous = withBit(vga.miscellaneous, Miscellaneous.RamEnabled, on))),
    0x33: option((on) => data.setBits(Bda.VideoFlags, VideoFlag.GreySumming, on)),
    0x34: option((on) => data.setBits(Bda.VideoControl, VideoControl.NoCursorEmulation, !on)),
    0x36: option((on) => {
      const clocking = vga.sequencer.read(SequencerRegister.ClockingMode);
      vga.sequencer.write(SequencerRegister.ClockingMode, withBit(clocking, SCREEN_OFF, !on));
    }),
  };
}

/** Each has the active display in its low byte and the other in its high one. */
function combinations({ context: { memory } }: Screen): number[] {
  const table = romAddress(memory, "displayCombinations");
  return Array.from({ length: memory.read8(table) }, (_, index) => {
    const [other, active] = memory.readBytes(table + COMBINATION_TABLE_HEADER + index * 2, 2);
    return (other << 8) | active;
  });
}

function currentCombination(screen: Screen): number {
  return combinations(screen).at(screen.context.memory.read8(Bda.DisplayCombination)) ?? 0xffff;
}

export function combinationServices(screen: Screen): Subfunctions {
  const { cpu, memory } = screen.context.board;
  return {
    0x00() {
      cpu.bx = currentCombination(screen);
      cpu.ax = COMBINATION_FUNCTION;
    },
    0x01() {
      const index = combinations(screen).findIndex((pair) => pair === cpu.bx || pair === ((cpu.bl << 8) | cpu.bh));
      memory.write8(Bda.DisplayCombination, index < 0 ? UNKNOWN_COMBINATION : index);
      cpu.ax = COMBINATION_FUNCTION;
    },
  };
}

export function reportState(screen: Screen, vga: Vga): void {
  const { memory, data, board } = screen.context;
  const { cpu } = board;
  if (cpu.bx !== 0) return;
  const { mode } = screen;
  const bytes = new Uint8Array(Information.Size);
  const fields = new DataView(bytes.buffer);
  fields.setUint32(Information.Functionality, romPointer(memory, "functionality"), true);
  bytes.set(memory.readBytes(Bda.VideoMode, Bda.ColourSelect + 1 - Bda.VideoMode), Information.DataArea);
  bytes[Information.Rows] = screen.rows;
  fields.setUint16(Information.CellHeight, screen.cellHeight, true);
  fields.setUint16(Information.Displays, currentCombination(screen), true);
  fields.setUint16(Information.Colours, isMonochrome(mode) ? 0 : mode.colours, true);
  bytes[Information.Pages] = screen.pageCount;
  const { height } = vga.describe();
  bytes[Information.ScanLines] = Math.max(
    0,
    SCAN_LINE_CODES.findLastIndex((lines) => lines <= height),
  );
  bytes.set(vga.sequencer.fontBlocks, Information.FontBlocks);
  bytes[Information.Flags] =
    (memory.read8(Bda.VideoFlags) & 0x0f) |
    (data.has(Bda.VideoControl, VideoControl.NoCursorEmulation) ? 0 : 0x10) |
    (vga.attribute.hasMode(AttributeMode.Blink) ? 0x20 : 0);
  bytes[Information.MemorySize] = MEMORY_256K;
  const [firstBlock, secondBlock] = vga.sequencer.fontBlocks;
  bytes[Information.SavePointers] = Number(firstBlock !== secondBlock);
  for (const which of [SavePointer.PaletteCopy, SavePointer.TextFont, SavePointer.GraphicsFont]) {
    if (data.savePointer(which) !== 0) bytes[Information.SavePointers] |= 1 << which;
  }
  memory.writeBytes(linear(cpu.es, cpu.di), bytes);
  cpu.al = INFORMATION_FUNCTION;
}
