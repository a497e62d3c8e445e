import { BLASTER } from "../../devices/sound/sound-blaster.js";
import { installAnsi } from "../../dos/ansi/driver.js";
import { NOT_ENOUGH_MEMORY } from "../../dos/calls.js";
import { installDos, type Dos } from "../../dos/kernel/dos.js";
import { installEms } from "../../dos/memory-managers/ems.js";
import { installXms } from "../../dos/memory-managers/xms.js";
import { installShell, type StartFailure } from "../../dos/shell/shell.js";
import type { Drive } from "../../drives/drive.js";
import { MemoryDrive } from "../../drives/memory-drive.js";
import type { DiskImage } from "../../loader/disk-image.js";
import { foreignProgram } from "../../loader/executable.js";
import type { Job } from "../commands.js";
import type { SystemInstaller } from "../system.js";

/** What a DOS starts with, whichever it is. */
export interface DosSetup {
  /** By upper-case letter. */
  readonly drives: Readonly<Record<string, Drive>>;
  /** The images behind some of the drives, by BIOS unit. */
  readonly disks: ReadonlyMap<number, DiskImage>;
  readonly currentDrive: string;
  /** The user's variables, by upper-case name. They replace the defaults. */
  readonly environment: Readonly<Record<string, string>>;
  /** Folders to add at the end of PATH. */
  readonly extraPath: readonly string[];
}

/** Holds the shell, its external commands and the temporary files of pipes. */
export const SYSTEM_DRIVE = "Z";
const COMSPEC = `${SYSTEM_DRIVE}:\\COMMAND.COM`;

export function fullEnvironment({ environment, extraPath }: DosSetup): Record<string, string> {
  const variables = { COMSPEC, PATH: `${SYSTEM_DRIVE}:\\`, PROMPT: "$P$G", BLASTER, ...environment };
  variables.PATH = [variables.PATH, ...extraPath].filter(Boolean).join(";");
  return Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== ""));
}

function explain(failure: StartFailure, dos: Dos): string {
  if (failure.kind === "not-found") {
    return `there is no command or program named ${failure.command}; check the name, the drives and PATH`;
  }
  if (failure.kind === "too-long") {
    return `the arguments of ${failure.command} are longer than DOS allows; shorten them or use a response file`;
  }
  if (failure.kind === "foreign") return foreignProgram(failure.path, failure.description).message;
  const cause = failure.error === NOT_ENOUGH_MEMORY ? "it needs more memory than is free" : `error ${failure.error}`;
  return dos.lastRefusal?.message ?? `DOS could not load ${failure.path}: ${cause}`;
}

export function builtInDos(setup: DosSetup): SystemInstaller {
  return ({ specification: { drivers }, board, bios, videoBios, mouse, commands, stdin, stdout, stderr }) => {
    const dos = installDos(board, bios, videoBios, {
      drives: setup.drives,
      currentDrive: setup.currentDrive,
      environment: fullEnvironment(setup),
      firstProgram: { path: COMSPEC, tail: " /P" },
      upperMemory: drivers.xms,
      stdin,
      stdout: stdout.write,
      stderr: stderr.write,
    });
    const shell = installShell(board, dos.inspector);
    const mouseFiles = drivers.mouse && { "MOUSE.COM": mouse.driverProgram };
    dos.mount(SYSTEM_DRIVE, new MemoryDrive({ ...Object.fromEntries(shell.files), ...mouseFiles }));
    const xms = installXms(board, dos);
    const ems = installEms(board);
    const ansi = drivers.ansi ? installAnsi(board, videoBios, bios.keyBuffer) : undefined;
    if (drivers.ems) dos.addDevice(ems.device);
    dos.booted.listen(() => {
      if (drivers.mouse) mouse.hook();
      if (drivers.xms) xms.hook();
      if (drivers.ems) ems.hook();
      ansi?.hook();
    });

    for (const [unit, disk] of setup.disks) bios.attachDisk(unit, disk);
    // Programs that find one diskette drive take B: for a second name of A:.
    if (setup.drives.B) bios.fitSecondDisketteDrive();
    bios.bootEntry = dos.bootEntry;
    bios.rebooted.listen(() => {
      if (commands.busy && !shell.prompting) commands.fail("the program restarted the PC, so it has no exit code");
    });
    stdin.redirectionChanged.listen((redirected) => dos.redirectStdin(redirected));
    shell.exited.listen((errorLevel) => commands.finish(errorLevel));
    shell.commandEnded.listen(({ exitCode, failure }) =>
      failure ? commands.fail(explain(failure, dos)) : commands.finish(exitCode),
    );

    return {
      dos,
      shell,
      xms,
      ems,
      get ready(): boolean {
        return board.clock.idleTicks > 0;
      },
      get printing(): boolean {
        return dos.printing;
      },
      begin(job: Job): void {
        if (job.type === "command") shell.run(job.line);
        else if (job.type === "program") shell.start(job.path, job.tail);
        else shell.prompting = true;
        // An idle shell halts, and would otherwise sleep until the next timer tick.
        board.cpu.halted = false;
      },
      drive: (letter) => dos.drive(letter),
      close: () => dos.closeFiles(),
    };
  };
}
