import { image } from "../../../firmware/dos/image.js";
import { encodeCp437 } from "../../base/cp437.js";
import { Bda } from "../../bios/data-area.js";
import { PARAGRAPH_SIZE } from "../../bus/address.js";
import { SECTOR_BYTES } from "../../drives/fat/layout.js";
import { labelPointer } from "../../services/firmware.js";
import { setVector } from "../../services/interrupts.js";
import { writeCountryTables } from "./country.js";
import type { DosOptions } from "./options.js";
import { driveNumber } from "../drive-letters.js";
import { Info, Mode } from "./files/file-table.js";
import { Handle } from "./files/handles.js";
import type { Kernel } from "./kernel.js";
import { Data, dataPointer, DRIVE_COUNT, END_OF_CHAIN, FILE_COUNT, Psp } from "./layout.js";
import { littleEndian } from "./variables.js";

/** The entries of the system file table that are open from the start. The first three are where MS-DOS has them. */
const enum StandardFile {
  Auxiliary,
  Console,
  Printer,
  Pipe,
}

const VECTORS: Readonly<Record<number, keyof typeof image.labels>> = {
  0x00: "int00",
  0x1b: "int1B",
  0x20: "int20",
  0x21: "int21",
  0x22: "int22",
  0x23: "int23",
  0x24: "int24",
  0x25: "int25",
  0x26: "int26",
  0x27: "int27",
  0x28: "ignore",
  0x29: "int29",
  0x2a: "ignore",
  0x2b: "ignore",
  0x2c: "ignore",
  0x2d: "ignore",
  0x2e: "ignore",
  0x2f: "int2F",
};

/** A far jump lies over vectors 30h and 31h. */
const CPM_JUMP_ADDRESS = 0xc0;
const FAR_JUMP = 0xea;
const BUFFER_COUNT = 20;
/** Says that the swappable area has the layout of DOS 4 and later. */
const SWAPPABLE_FORMAT = 1;
const PIPE_DRIVE = 2;

/** Builds the kernel's structures and sets its vectors, as at power-on. */
export function initialise(kernel: Kernel, options: DosOptions): void {
  const { memory, variables, store, locks, drives, devices, arena, typing } = kernel;
  store.closeAll();
  locks.release();
  typing.reset();
  memory.fill(Data.Base, Data.End, 0);
  for (const [vector, label] of Object.entries(VECTORS))
    setVector(memory, Number(vector), labelPointer(memory, image, label));
  memory.writeBytes(CPM_JUMP_ADDRESS, [FAR_JUMP, ...littleEndian(labelPointer(memory, image, "call5"), 4)]);

  writeVariables(kernel, driveNumber(options.currentDrive));
  for (let index = 0; index < DRIVE_COUNT; index++) drives.describe(index);
  devices.writeHeaders();
  writeCountryTables(variables);
  const memoryEnd = (memory.read16(Bda.MemoryKilobytes) * 1024) / PARAGRAPH_SIZE;
  arena.create(Data.Segment + Math.ceil(Data.End / PARAGRAPH_SIZE), memoryEnd, options.upperMemory);
  openStandardHandles(kernel);
}

/** Points the inherited handle 0 of the running program and its ancestors at the host's pipe, or at the console. */
export function connectStandardInput({ handles, pipe, variables, memory }: Kernel): void {
  const [console, piped] = [handles.files[StandardFile.Console], handles.files[StandardFile.Pipe]];
  const running = variables.psp;
  const lineage = new Set<number>([Data.KernelPspSegment]);
  for (let psp = running; !lineage.has(psp); psp = memory.read16(psp * PARAGRAPH_SIZE + Psp.Parent)) lineage.add(psp);
  piped.position = 0;
  for (const psp of lineage) {
    variables.psp = psp;
    const file = handles.find(Handle.Input);
    if (file !== console && file !== piped) continue;
    handles.close(Handle.Input);
    handles.attach(Handle.Input, pipe.connected ? piped : console);
  }
  variables.psp = running;
}

function writeVariables({ variables }: Kernel, drive: number): void {
  variables.setByte(Data.Format, SWAPPABLE_FORMAT);
  variables.setPointer(Data.FileTablePointer, dataPointer(Data.FileTable));
  variables.setPointer(Data.FileTable, END_OF_CHAIN);
  variables.setWord(Data.FileTable + 4, FILE_COUNT);
  variables.setPointer(Data.FcbTablePointer, dataPointer(Data.EmptyFcbTable));
  variables.setPointer(Data.EmptyFcbTable, END_OF_CHAIN);
  variables.setPointer(Data.CurrentDirectoriesPointer, dataPointer(Data.CurrentDirectories));
  variables.setWord(Data.LargestSector, SECTOR_BYTES);
  variables.setWord(Data.BufferCount, BUFFER_COUNT);
  variables.setByte(Data.LastDrive, DRIVE_COUNT);
  variables.setByte(Data.BootDrive, drive + 1);
  variables.setByte(Data.CurrentDrive, drive);
  variables.setByte(Data.ErrorDrive, 0xff);
  variables.setBytes(Data.MachineName, encodeCp437("".padEnd(15)));
}

function openStandardHandles(kernel: Kernel): void {
  const { variables, handles, files, devices, drives, clock } = kernel;
  variables.psp = Data.KernelPspSegment;
  handles.createTable(Data.KernelPspSegment);
  const open = (index: StandardFile, name: string, numbers: Handle[]): void => {
    const file = handles.files[index];
    files.describeDevice(file, { name, attributes: devices.named(name)?.attributes ?? 0 }, Mode.ReadWrite);
    for (const handle of numbers) handles.attach(handle, file, handle === Handle.Error);
  };
  open(StandardFile.Auxiliary, "AUX", [Handle.Auxiliary]);
  open(StandardFile.Console, "CON", [Handle.Input, Handle.Output, Handle.Error]);
  open(StandardFile.Printer, "PRN", [Handle.Printer]);

  const piped = handles.files[StandardFile.Pipe];
  piped.describe({
    entry: { name: "STDIN", attributes: 0, size: 0, modified: clock.timestamp },
    mode: Mode.Read,
    info: Info.Pipe | Info.Unwritten | PIPE_DRIVE,
    driver: drives.parameterPointer(PIPE_DRIVE),
    owner: Data.KernelPspSegment,
  });
  // The kernel keeps the entry, so that the host can connect a pipe at any time.
  piped.references = 1;
  connectStandardInput(kernel);
}
