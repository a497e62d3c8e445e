import { encodeCp437 } from "../../../base/cp437.js";
import { farPointer } from "../../../bus/address.js";
import { BootSector, Dpb } from "../files/drive-table.js";
import { DosError, Fault } from "../errors.js";
import type { Kernel } from "../kernel.js";
import { Data, DRIVE_COUNT } from "../layout.js";
import { littleEndian, parts } from "../variables.js";
import { doNothing, plain, subfunctions, withCarry, withStatus, type FunctionTable } from "./define.js";

const LABEL_LENGTH = 11;
/** In a boot sector, says that a serial number follows. */
const EXTENDED_SIGNATURE = 0x29;

function selectDrive({ cpu, drives, variables }: Kernel): void {
  if (drives.find(cpu.dl)) variables.setByte(Data.CurrentDrive, cpu.dl);
  cpu.al = DRIVE_COUNT;
}

function allocationInformation({ cpu, drives }: Kernel, number: number): void {
  const index = drives.numbered(number);
  const { sectorsPerCluster, bytesPerSector, totalClusters } = drives.space(index);
  [cpu.ds, cpu.bx] = parts(drives.parameterBlock(index) + Dpb.Media);
  Object.assign(cpu, { al: sectorsPerCluster, cx: bytesPerSector, dx: totalClusters });
}

function parameterBlock({ cpu, drives }: Kernel, number: number): void {
  [cpu.ds, cpu.bx] = parts(drives.parameterBlock(drives.numbered(number)));
  cpu.al = 0;
}

function freeSpace({ cpu, drives }: Kernel): void {
  const { sectorsPerCluster, freeClusters, bytesPerSector, totalClusters } = drives.space(drives.numbered(cpu.dl));
  Object.assign(cpu, { ax: sectorsPerCluster, bx: freeClusters, cx: bytesPerSector, dx: totalClusters });
}

/** The serial number, label and file system of drive BL. */
export function mediaId({ cpu, drives, memory, dsDx }: Kernel): void {
  const index = drives.numbered(cpu.bl);
  const { label, volume } = drives.get(index);
  const boot = drives.bootSector(index);
  if (volume && boot.getUint8(BootSector.Signature) !== EXTENDED_SIGNATURE) throw new DosError(Fault.AccessDenied);
  const text = (label || "NO NAME").padEnd(LABEL_LENGTH) + (drives.isFat16(index) ? "FAT16   " : "FAT12   ");
  memory.writeBytes(dsDx, [0, 0, ...littleEndian(boot.getUint32(BootSector.Serial, true), 4), ...encodeCp437(text)]);
}

export const DISK_FUNCTIONS: FunctionTable = {
  0x0d: plain("reset disks", doNothing),
  0x0e: plain("select drive {#dl}", selectDrive),
  0x19: plain("get drive -> {#al}", ({ cpu, variables }) => void (cpu.al = variables.drive)),
  0x1a: plain("set DTA {ds:dx}", ({ cpu, variables }) => void (variables.dta = farPointer(cpu.ds, cpu.dx))),
  0x1b: withStatus("allocation information", (k) => allocationInformation(k, 0)),
  0x1c: withStatus("allocation information drive={#dl}", (k) => allocationInformation(k, k.cpu.dl)),
  0x1f: withStatus("drive parameters -> {ds:bx}", (k) => parameterBlock(k, 0)),
  0x2e: plain("set verify {#al}", ({ cpu, variables }) => variables.setByte(Data.Verify, cpu.al & 1)),
  0x2f: plain("get DTA -> {es:bx}", ({ cpu, variables }) => void ([cpu.es, cpu.bx] = parts(variables.dta))),
  0x32: withStatus("drive parameters drive={#dl} -> {ds:bx}", (k) => parameterBlock(k, k.cpu.dl)),
  0x36: {
    ...plain("free space drive={#dl} -> {#bx} of {#dx} clusters", freeSpace),
    failure: { register: "ax", value: 0xffff },
  },
  0x54: plain("get verify -> {#al}", ({ cpu, variables }) => void (cpu.al = variables.byte(Data.Verify))),
  0x69: subfunctions({ 0: withCarry("get serial number drive={#bl}", mediaId) }),
};
