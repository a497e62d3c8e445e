import { RegisterFile } from "./register-file.js";

/** Registers 0Ah to 0Fh have the same places on a 6845. */
export const enum CrtcRegister {
  HorizontalTotal = 0x00,
  HorizontalDisplayEnd = 0x01,
  VerticalTotal = 0x06,
  Overflow = 0x07,
  PresetRowScan = 0x08,
  MaximumScanLine = 0x09,
  CursorStart = 0x0a,
  CursorEnd = 0x0b,
  StartAddress = 0x0c,
  CursorAddress = 0x0e,
  RetraceStart = 0x10,
  RetraceEnd = 0x11,
  VerticalDisplayEnd = 0x12,
  Offset = 0x13,
  Underline = 0x14,
  BlankStart = 0x15,
  ModeControl = 0x17,
  LineCompare = 0x18,
  Count = 0x19,
}

export const SCAN_LINE_MASK = 0x1f;
/** In `RetraceEnd`: locks registers 0 to 7. */
export const PROTECT_BIT = 0x80;
const LINE_COMPARE_OVERFLOW = 0x10;

/** The CRT controller: the picture's size and timing, and which memory each line shows. */
export class Crtc extends RegisterFile {
  constructor(onChange: (index: number) => void) {
    super(new Array<number>(CrtcRegister.Count).fill(0xff), onChange);
  }

  override write(index: number, value: number): void {
    if (index > CrtcRegister.Overflow || !this.has(CrtcRegister.RetraceEnd, PROTECT_BIT)) {
      super.write(index, value);
    } else if (index === CrtcRegister.Overflow) {
      super.write(index, (this.values[index] & ~LINE_COMPARE_OVERFLOW) | (value & LINE_COMPARE_OVERFLOW));
    }
  }

  get totalColumns(): number {
    return this.values[CrtcRegister.HorizontalTotal] + 5;
  }

  get columns(): number {
    return this.values[CrtcRegister.HorizontalDisplayEnd] + 1;
  }

  get totalLines(): number {
    return this.vertical(CrtcRegister.VerticalTotal, 0x01, this.has(CrtcRegister.Overflow, 0x20)) + 2;
  }

  get displayedLines(): number {
    return this.vertical(CrtcRegister.VerticalDisplayEnd, 0x02, this.has(CrtcRegister.Overflow, 0x40)) + 1;
  }

  get retraceStart(): number {
    return this.vertical(CrtcRegister.RetraceStart, 0x04, this.has(CrtcRegister.Overflow, 0x80));
  }

  /** Retrace ends when the low four bits of the line counter next match the register. */
  get retraceLines(): number {
    return (this.values[CrtcRegister.RetraceEnd] - this.retraceStart) & 0x0f || 16;
  }

  /** The last scan line above the split. */
  get lineCompare(): number {
    return this.vertical(CrtcRegister.LineCompare, LINE_COMPARE_OVERFLOW, this.has(CrtcRegister.MaximumScanLine, 0x40));
  }

  get cellHeight(): number {
    return (this.values[CrtcRegister.MaximumScanLine] & SCAN_LINE_MASK) + 1;
  }

  get doubleScan(): boolean {
    return this.has(CrtcRegister.MaximumScanLine, 0x80);
  }

  get presetRowScan(): number {
    return this.values[CrtcRegister.PresetRowScan] & SCAN_LINE_MASK;
  }

  /** With byte panning added. */
  get startAddress(): number {
    return this.word(CrtcRegister.StartAddress) + ((this.values[CrtcRegister.PresetRowScan] >> 5) & 3);
  }

  /** With the cursor's skew added. */
  get cursorAddress(): number {
    return this.word(CrtcRegister.CursorAddress) + ((this.values[CrtcRegister.CursorEnd] >> 5) & 3);
  }

  get cursorHidden(): boolean {
    return this.has(CrtcRegister.CursorStart, 0x20);
  }

  get pitch(): number {
    return this.values[CrtcRegister.Offset] * 2;
  }

  /** How far the address counter is shifted left on its way to memory: byte, word or doubleword mode. */
  get addressShift(): number {
    if (this.has(CrtcRegister.Underline, 0x40)) return 2;
    return this.has(CrtcRegister.ModeControl, 0x40) ? 0 : 1;
  }

  /** The bits of the row scan counter that replace address bits 13 and 14, which gives the CGA's banks of lines. */
  get bankBits(): number {
    return ~this.values[CrtcRegister.ModeControl] & 3;
  }

  scanLine(register: CrtcRegister): number {
    return this.values[register] & SCAN_LINE_MASK;
  }

  private vertical(register: CrtcRegister, overflowBit: number, bit9: boolean): number {
    return this.values[register] | (this.has(CrtcRegister.Overflow, overflowBit) ? 0x100 : 0) | (bit9 ? 0x200 : 0);
  }
}
