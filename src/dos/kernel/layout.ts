// Where the kernel's structures lie in guest memory. The offsets that programs know are those of MS-DOS 5 and 6.
import { farPointer, type FarPointer } from "../../bus/address.js";

export const DRIVE_COUNT = 26;
export const FILE_COUNT = 128;
export const MOST_DEVICES = 15;

export const enum Size {
  DeviceHeader = 18,
  FileTableHeader = 6,
  FileEntry = 0x3b,
  CurrentDirectory = 0x58,
  DriveParameters = 0x21,
  Stack = 0x300,
}

/** Offsets in the kernel's data segment. */
export const enum Data {
  Segment = 0x0070,
  Base = Segment * 16,

  Format = 0x04,
  FirstBlock = 0x24,
  ListOfLists = 0x26,
  FirstDriveParameters = ListOfLists,
  FileTablePointer = 0x2a,
  ClockPointer = 0x2e,
  ConsolePointer = 0x32,
  LargestSector = 0x36,
  CurrentDirectoriesPointer = 0x3c,
  FcbTablePointer = 0x40,
  BlockDeviceCount = 0x46,
  LastDrive = 0x47,
  NulDevice = 0x48,
  BufferCount = 0x65,
  BootDrive = 0x69,
  UpperMemoryLinked = 0x89,
  FirstUpperBlock = 0x8c,

  DriverStrategy = 0x90,
  EmptyFcbTable = 0xa0,
  MachineName = 0xb0,
  BlockDevice = 0xd0,
  /** Holds the standard handles, for the first program to inherit. */
  KernelPsp = 0xf0,
  KernelPspSegment = Segment + KernelPsp / 16,
  Devices = KernelPsp + 0x100,

  Strategy = 0x302,
  Verify = 0x304,

  SwappableArea = 0x320,
  InCriticalError = SwappableArea,
  InDos = 0x321,
  ErrorDrive = 0x322,
  ErrorLocus = 0x323,
  ErrorCode = 0x324,
  ErrorAction = 0x326,
  ErrorClass = 0x327,
  TransferArea = 0x32c,
  CurrentPsp = 0x330,
  StackAtCtrlC = 0x332,
  ReturnCode = 0x334,
  CurrentDrive = 0x336,
  BreakChecking = 0x337,
  AlwaysSwappedEnd = 0x33a,
  /** For a call made while another is waiting, as from INT 28h. */
  InnerStackTop = 0x340 + Size.Stack,
  OuterStackTop = InnerStackTop + Size.Stack,

  UpperCaseTable = OuterStackTop,
  FileCharacterTable = UpperCaseTable + 0x82,
  CollatingTable = FileCharacterTable + 0x18,
  /** Empty: a length of zero, then the terminator. */
  LeadByteTable = CollatingTable + 0x102,
  FileTable = LeadByteTable + 4,
  CurrentDirectories = FileTable + Size.FileTableHeader + FILE_COUNT * Size.FileEntry,
  DriveParameters = CurrentDirectories + DRIVE_COUNT * Size.CurrentDirectory,
  End = DriveParameters + DRIVE_COUNT * Size.DriveParameters,
}

export const END_OF_CHAIN: FarPointer = 0xffff_ffff;

export function dataPointer(offset: number): FarPointer {
  return farPointer(Data.Segment, offset);
}

/** Offsets in a program segment prefix. */
export const enum Psp {
  MemoryEnd = 0x02,
  CpmCall = 0x05,
  SavedVectors = 0x0a,
  Parent = 0x16,
  Handles = 0x18,
  Environment = 0x2c,
  Stack = 0x2e,
  HandleCount = 0x32,
  HandlesPointer = 0x34,
  Previous = 0x38,
  Version = 0x40,
  /** Ours, in bytes that MS-DOS leaves unused: a bit for each of the first 32 handles that is standard error. */
  ErrorHandles = 0x48,
  DosCall = 0x50,
  FirstFcb = 0x5c,
  SecondFcb = 0x6c,
  Tail = 0x80,
  Size = 0x100,
  Paragraphs = Size / 16,
}

/** The interrupts that the kernel raises or treats specially. */
export const enum Vector {
  Video = 0x10,
  Serial = 0x14,
  Keyboard = 0x16,
  Printer = 0x17,
  Dos = 0x21,
  Terminate = 0x22,
  FastOutput = 0x29,
  Multiplex = 0x2f,
}

/** 6.22, as function 30h gives it in AX. */
export const DOS_VERSION = 0x1606;
