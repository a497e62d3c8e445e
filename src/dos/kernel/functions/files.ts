import { encodeCp437 } from "../../../base/cp437.js";
import { linear } from "../../../bus/address.js";
import { formatPath } from "../../../drives/names.js";
import type { GuestTask } from "../../../services/tasks.js";
import { driveLetter } from "../../drive-letters.js";
import { DosError, Fault } from "../errors.js";
import { Info, Mode } from "../files/file-table.js";
import { Intent } from "../files/files.js";
import type { Kernel } from "../kernel.js";
import { formatLocation, nameOf, type Target } from "../files/paths.js";
import { parts } from "../variables.js";
import { subfunctions, withCarry, type FunctionTable } from "./define.js";

/** MS-DOS leaves this in AX after function 47h, and many programs test for it. */
const AFTER_GET_DIRECTORY = 0x0100;

function create(kernel: Kernel, intent: number, name = kernel.name()): void {
  kernel.cpu.ax = kernel.files.open(name, Mode.ReadWrite, intent, kernel.cpu.cx).handle;
}

function createTemporary(kernel: Kernel): void {
  const name = kernel.files.unusedName(kernel.name());
  create(kernel, Intent.Create, name);
  kernel.memory.writeBytes(kernel.dsDx, encodeCp437(`${name}\0`));
}

function open(kernel: Kernel): void {
  kernel.cpu.ax = kernel.files.open(kernel.name(), kernel.cpu.al, Intent.Open).handle;
}

function extendedOpen(kernel: Kernel): void {
  const { cpu, files } = kernel;
  if (cpu.dx & ~(Intent.Create | Intent.IfExistsMask) || (cpu.dx & Intent.IfExistsMask) > Intent.Replace) {
    throw new DosError(Fault.InvalidFunction);
  }
  const { handle, outcome } = files.open(kernel.name(linear(cpu.ds, cpu.si)), cpu.bx, cpu.dx, cpu.cx);
  cpu.ax = handle;
  cpu.cx = outcome;
}

function* read({ cpu, memory, transfers, dsDx }: Kernel, resumed: boolean): GuestTask {
  const bytes = yield* transfers.read(cpu.bx, cpu.cx, resumed);
  memory.writeBytes(dsDx, bytes);
  cpu.ax = bytes.length;
}

function* write({ cpu, memory, transfers, handles, console, dsDx }: Kernel): GuestTask {
  const file = handles.get(cpu.bx);
  if (file.isConsole && !(file.info & Info.Raw)) console.checkBreak();
  cpu.ax = yield* transfers.write(cpu.bx, memory.readBytes(dsDx, cpu.cx));
}

function seek({ cpu, transfers }: Kernel): void {
  [cpu.dx, cpu.ax] = parts(transfers.seek(cpu.bx, cpu.al, (cpu.cx << 16) | cpu.dx));
}

function duplicate({ cpu, handles }: Kernel): void {
  const copy = handles.freeHandle();
  handles.duplicate(cpu.bx, copy);
  cpu.ax = copy;
}

function getTime({ cpu, handles }: Kernel): void {
  [cpu.dx, cpu.cx] = parts(handles.get(cpu.bx).modified);
}

function setTime({ cpu, handles, store }: Kernel): void {
  const file = handles.get(cpu.bx);
  file.modified = (cpu.dx << 16) | cpu.cx;
  file.info |= Info.KeepTime;
  if (!file.isDevice && !file.isPipe) store.setStamp(file.index, file.modified);
}

function changeLock({ cpu, handles, locks }: Kernel, change: "lock" | "unlock"): void {
  const [start, length] = [cpu.cx * 0x10000 + cpu.dx, cpu.si * 0x10000 + cpu.di];
  locks[change]({ file: handles.get(cpu.bx).index, start, length });
}

function getAttributes(kernel: Kernel): void {
  kernel.cpu.ax = kernel.cpu.cx = kernel.files.attributes(kernel.target());
}

/** The directory calls know no "file not found". */
function directory(kernel: Kernel): Target {
  if (kernel.name() === "") throw new DosError(Fault.PathNotFound);
  return kernel.target();
}

function changeDirectory(kernel: Kernel): void {
  kernel.files.changeDirectory(directory(kernel));
  kernel.cpu.ax = 0;
}

function getDirectory({ cpu, memory, drives }: Kernel): void {
  const path = formatPath(drives.currentDirectory(drives.numbered(cpu.dl)));
  memory.writeBytes(linear(cpu.ds, cpu.si), encodeCp437(`${path}\0`));
  cpu.ax = AFTER_GET_DIRECTORY;
}

function findFirst(kernel: Kernel): void {
  const { cpu, memory, paths, searches, variables } = kernel;
  const name = kernel.name();
  const target = paths.resolve(name, { wildcards: true });
  if (/[/\\]$/.test(name) && target.path.length > 0) throw new DosError(Fault.PathNotFound);
  memory.write8(variables.dtaAddress, target.drive + 1);
  searches.report(variables.dtaAddress, searches.first(variables.dtaAddress, target, cpu.cl));
  cpu.ax = 0;
}

function findNext({ cpu, searches, variables }: Kernel): void {
  searches.report(variables.dtaAddress, searches.next(variables.dtaAddress));
  cpu.ax = 0;
}

/** A device named without a directory gets a forward slash, as in MS-DOS. */
function trueName(kernel: Kernel): void {
  const { cpu, memory, paths } = kernel;
  const target = paths.resolve(kernel.name(linear(cpu.ds, cpu.si)), { wildcards: true });
  const isBareDevice = target.device && target.path.length === 1;
  const name = isBareDevice ? `${driveLetter(target.drive)}:/${nameOf(target)}` : formatLocation(target);
  memory.writeBytes(linear(cpu.es, cpu.di), encodeCp437(`${name}\0`));
  cpu.ax = 0;
}

const COMMIT = withCarry("commit handle={#bx}", ({ cpu, handles, store }) => store.flush(handles.get(cpu.bx).index));

export const FILE_FUNCTIONS: FunctionTable = {
  0x39: withCarry("make directory {@ds:dx}", (k) => k.files.makeDirectory(directory(k))),
  0x3a: withCarry("remove directory {@ds:dx}", (k) => k.files.removeDirectory(directory(k))),
  0x3b: withCarry("change directory {@ds:dx}", changeDirectory),
  0x3c: withCarry("create {@ds:dx} attributes={cl} -> handle={#ax}", (k) => create(k, Intent.Create | Intent.Replace)),
  0x3d: withCarry("open {@ds:dx} mode={al} -> handle={#ax}", open),
  0x3e: withCarry("close handle={#bx}", (k) => k.handles.close(k.cpu.bx)),
  0x3f: withCarry("read handle={#bx} count={#cx} -> {#ax}", read),
  0x40: withCarry("write handle={#bx} count={#cx} -> {#ax}", write),
  0x41: withCarry("delete {@ds:dx}", (k) => k.files.remove(k.target())),
  0x42: withCarry("seek handle={#bx} origin={#al} distance={#cx:dx} -> {#dx:ax}", seek),
  0x43: subfunctions({
    0: withCarry("get attributes {@ds:dx} -> {cl}", getAttributes),
    1: withCarry("set attributes {@ds:dx} {cl}", (k) => k.files.setAttributes(k.target(), k.cpu.cl)),
  }),
  0x45: withCarry("duplicate handle={#bx} -> handle={#ax}", duplicate),
  0x46: withCarry("duplicate handle={#bx} onto handle={#cx}", (k) => k.handles.duplicate(k.cpu.bx, k.cpu.cx)),
  0x47: withCarry("get directory drive={#dl} -> {@ds:si}", getDirectory),
  0x4e: withCarry("find first {@ds:dx} attributes={cl} -> {found}", findFirst),
  0x4f: withCarry("find next -> {found}", findNext),
  0x56: withCarry("rename {@ds:dx} to {@es:di}", (k) =>
    k.files.rename(k.target(), k.target(linear(k.cpu.es, k.cpu.di))),
  ),
  0x57: subfunctions({
    0: withCarry("get file time handle={#bx} -> date={dx} time={cx}", getTime),
    1: withCarry("set file time handle={#bx} date={dx} time={cx}", setTime),
  }),
  0x5a: withCarry("create temporary file in {@ds:dx} -> {@ds:dx} handle={#ax}", createTemporary),
  0x5b: withCarry("create new {@ds:dx} attributes={cl} -> handle={#ax}", (k) => create(k, Intent.Create)),
  0x5c: subfunctions({
    0: withCarry("lock handle={#bx} start={#cx:dx} length={#si:di}", (k) => changeLock(k, "lock")),
    1: withCarry("unlock handle={#bx} start={#cx:dx} length={#si:di}", (k) => changeLock(k, "unlock")),
  }),
  0x60: withCarry("true name {@ds:si} -> {@es:di}", trueName),
  0x67: withCarry("set handle count {#bx}", (k) => k.handles.resizeTable(k.cpu.bx, k.arena)),
  0x68: COMMIT,
  0x6a: COMMIT,
  0x6c: withCarry("extended open {@ds:si} mode={bx} action={dx} -> handle={#ax} outcome={#cx}", extendedOpen),
};
