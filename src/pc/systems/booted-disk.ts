import { installEms } from "../../dos/memory-managers/ems.js";
import type { Drive } from "../../drives/drive.js";
import type { DiskImage } from "../../loader/disk-image.js";
import type { SystemInstaller } from "../system.js";

export interface BootSetup {
  /** For messages. */
  readonly name: string;
  /** By BIOS unit: 0 and 1 are diskettes, and hard disks count from 80h. */
  readonly disks: ReadonlyMap<number, DiskImage>;
  readonly bootUnit: number;
  /** The files on those disks, by the letters that a DOS would give them. */
  drive(letter: string): Drive | undefined;
}

/** Whatever is on a disk. It takes no command lines, and its one job, the session at its prompt, never ends. */
export function bootedDisk({ name, disks, bootUnit, drive }: BootSetup): SystemInstaller {
  return ({ specification: { drivers }, board, bios, mouse, commands }) => {
    const ems = installEms(board);
    for (const [unit, disk] of disks) bios.attachDisk(unit, disk);
    bios.bootUnit = bootUnit;
    bios.bootFailed.listen(() => commands.fail(`${name} does not boot; name a program on it with --exec`));
    bios.onPost(() => {
      if (drivers.mouse) mouse.hookBeforeBoot();
      if (drivers.ems) ems.hook();
    });
    return { ems, ready: true, begin: () => {}, drive, close: () => {} };
  };
}
