export const BDA_SEGMENT = 0x40;

/** Fields of the BIOS data area, as linear addresses. They are bytes unless noted. */
export const enum Bda {
  /** Four words. */
  SerialPorts = 0x400,
  /** Three words. */
  PrinterPorts = 0x408,
  /** Word. */
  Equipment = 0x410,
  /** Word. */
  MemoryKilobytes = 0x413,
  ShiftFlags = 0x417,
  HeldKeys = 0x418,
  AltKeypadValue = 0x419,
  /** Word. This and the other three buffer pointers are offsets in segment 40h. */
  KeyBufferHead = 0x41a,
  KeyBufferTail = 0x41c,
  /** Sixteen words. */
  KeyBuffer = 0x41e,
  DisketteCalibrated = 0x43e,
  DisketteMotors = 0x43f,
  DisketteMotorTicks = 0x440,
  DisketteStatus = 0x441,
  VideoMode = 0x449,
  /** Word. */
  Columns = 0x44a,
  /** Word. */
  PageSize = 0x44c,
  /** Word. */
  PageStart = 0x44e,
  /** Column and row for each of eight pages. */
  CursorPositions = 0x450,
  /** Word: the last scan line, then the first. */
  CursorShape = 0x460,
  ActivePage = 0x462,
  /** Word. */
  CrtcPort = 0x463,
  ModeControl = 0x465,
  ColourSelect = 0x466,
  /** Far pointer: where a 286 goes on after a reset that was asked for. */
  ResumePointer = 0x467,
  /** Double word. */
  TimerTicks = 0x46c,
  MidnightPassed = 0x470,
  /** Bit 7 is set by Ctrl-Break. */
  BreakFlag = 0x471,
  /** Word: 1234h for a warm boot. */
  ResetFlag = 0x472,
  HardDiskStatus = 0x474,
  HardDiskCount = 0x475,
  PrinterTimeouts = 0x478,
  SerialTimeouts = 0x47c,
  /** Word. */
  KeyBufferStart = 0x480,
  KeyBufferEnd = 0x482,
  /** The number of text rows, less one. */
  LastRow = 0x484,
  /** Word. */
  CharacterHeight = 0x485,
  VideoControl = 0x487,
  VideoSwitches = 0x488,
  VideoFlags = 0x489,
  DisplayCombination = 0x48a,
  /** One for each of two drives. */
  DisketteMedia = 0x490,
  KeyboardMode = 0x496,
  KeyboardLeds = 0x497,
  /** Far pointer. */
  WaitFlagPointer = 0x498,
  /** Double word, in microseconds. */
  WaitCount = 0x49c,
  WaitActive = 0x4a0,
  /** Far pointer. */
  VideoSavePointer = 0x4a8,
  PrintScreenStatus = 0x500,
}

/** Bits of `Bda.ShiftFlags`. */
export const enum ShiftFlag {
  RightShift = 0x01,
  LeftShift = 0x02,
  Ctrl = 0x04,
  Alt = 0x08,
  ScrollLock = 0x10,
  NumLock = 0x20,
  CapsLock = 0x40,
  Insert = 0x80,
}

/** Bits of `Bda.HeldKeys`. The upper four say which of the toggle keys in `ShiftFlag` are down. */
export const enum HeldKey {
  LeftCtrl = 0x01,
  LeftAlt = 0x02,
  SysReq = 0x04,
  Paused = 0x08,
}

/** Bits of `Bda.KeyboardMode`. */
export const enum KeyboardMode {
  AfterE1 = 0x01,
  AfterE0 = 0x02,
  RightCtrl = 0x04,
  RightAlt = 0x08,
  Enhanced = 0x10,
}

/** Bits of `Bda.Equipment`. */
export const enum Equipment {
  Diskettes = 0x0001,
  Coprocessor = 0x0002,
  Colour80Columns = 0x0020,
  /** Also the mask of the two video bits. */
  Monochrome = 0x0030,
  SecondDiskette = 0x0040,
  OneSerialPort = 0x0200,
  GamePort = 0x1000,
  OnePrinter = 0x4000,
}

/** What `Bda.TimerTicks` counts up to before it starts again at midnight. */
export const TIMER_TICKS_PER_DAY = 0x1800b0;

/** The value of `Bda.ResetFlag` that asks for a warm boot. */
export const WARM_BOOT = 0x1234;
