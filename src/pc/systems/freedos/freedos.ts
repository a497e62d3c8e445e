import { image } from "../../../../firmware/freedos/image.js";
import { encodeCp437 } from "../../../base/cp437.js";
import { RealmodeError } from "../../../base/errors.js";
import { Signal } from "../../../base/events.js";
import { hex } from "../../../base/numbers.js";
import { FIRST_HARD_DISK } from "../../../bios/disk/disks.js";
import { jumpTo } from "../../../bios/rom.js";
import { farPointer, linear, PARAGRAPH_SIZE } from "../../../bus/address.js";
import { Flag } from "../../../cpu/cpu.js";
import {
  Access,
  attempt,
  DOS_VECTOR,
  DosCalls,
  driveLetter,
  driveNumber,
  Handle,
  NOT_ENOUGH_MEMORY,
  SMALLEST_SCRATCH,
} from "../../../dos/calls.js";
import { installAnsi } from "../../../dos/ansi/driver.js";
import { installEms, type Ems } from "../../../dos/memory-managers/ems.js";
import { installXms, type Xms } from "../../../dos/memory-managers/xms.js";
import { type Drive, failureOf } from "../../../drives/drive.js";
import type { DiskImage } from "../../../loader/disk-image.js";
import { openVolumes } from "../../../loader/volumes.js";
import { imageBytes, labelPointer, loadFirmware } from "../../../services/firmware.js";
import { getVector, setVector } from "../../../services/interrupts.js";
import type { GuestTask, RegisterInputs } from "../../../services/tasks.js";
import { type DosSetup, fullEnvironment, SYSTEM_DRIVE } from "../built-in-dos.js";
import type { Job } from "../../commands.js";
import type { BarePc } from "../../bare-pc.js";
import type { System, SystemInstaller } from "../../system.js";
import { isBatchRead, readBatchFile } from "./batch-reads.js";
import { type BootDisk, prepareBootDisk } from "./boot-disk.js";
import { Mirrors } from "./mirrors/mirrors.js";
import { commitOpenFiles } from "./open-files.js";
import { nameBeingOpened } from "./opened-names.js";
import { batchFileOf, LINE_FILE, ShellWatch } from "./shell-watch.js";
import { Streams } from "./streams.js";
import { DosTables } from "./tables.js";

const enum Call {
  FlushBuffers = 0x0d00,
  ForceHandle = 0x4600,
  ListOfLists = 0x5200,
  SwappableData = 0x5d06,
}

const BREAK_VECTOR = 0x23;
const TEXT_MODE = 3;
const FIRST_PARTITION = 2;
/** The first process keeps its PSP, the scratch space, a device and its stack. */
const KEPT_PARAGRAPHS = 0x60;
const SCRATCH_OFFSET = 0x100;
const DEVICE_PARAGRAPH = (SCRATCH_OFFSET + SMALLEST_SCRATCH) / PARAGRAPH_SIZE;
const SHELL = `${SYSTEM_DRIVE}:\\COMMAND.COM`;
const SPARE_ENVIRONMENT = 2048;
const LARGEST_ENVIRONMENT = 32767;

function commandLineOf(job: Job): string | undefined {
  if (job.type === "command") return job.line;
  return job.type === "program" && job.path.endsWith(".BAT") ? job.path + job.tail : undefined;
}

/** Boots FreeDOS with a first process of ours, which starts each job: a program itself, a line through COMMAND /C. */
class FreeDos implements System {
  private readonly state = {
    listOfLists: 0,
    swappableData: 0,
    /** FreeDOS's own INT 21h. */
    kernelEntry: 0,
    /** The PSP of the first process, or 0 until it has started. */
    psp: 0,
    /** The variables for the next job, each as NAME=VALUE, and the block that holds those of the running one. */
    environment: [] as string[],
    environmentBlock: 0,
    /** Whether the drives may have changed since they were last copied in, as when the host had a turn. */
    hasIdled: false,
  };
  readonly xms: Xms | undefined;
  readonly ems: Ems | undefined;
  readonly opening = new Signal<[name: string]>();
  private readonly tables: DosTables;
  private readonly streams: Streams;
  private readonly shellWatch: ShellWatch;
  private readonly mirrors: Mirrors;
  /** The minimal diskette brings no drivers, so it gets those of the built-in DOS. */
  private readonly drivers: readonly { hook(): void }[];

  constructor(
    private readonly pc: BarePc,
    private readonly setup: DosSetup,
    private readonly bootDisk: BootDisk,
    restoredDisk?: DiskImage,
  ) {
    const { board, bios, commands } = pc;
    this.mirrors = new Mirrors(setup.drives, bootDisk.disk, restoredDisk);
    const { mouse, xms, ems, ansi } = pc.specification.drivers;
    this.xms = xms ? installXms(board) : undefined;
    this.ems = ems ? installEms(board) : undefined;
    const ansiDriver = ansi ? installAnsi(board, pc.videoBios, bios.keyBuffer) : undefined;
    this.drivers = [mouse ? pc.mouse : undefined, this.xms, this.ems, ansiDriver].filter((one) => one !== undefined);
    this.tables = new DosTables(board.memory, this.state);
    this.shellWatch = new ShellWatch(board, this.tables);
    this.streams = new Streams(pc, this.tables, this.shellWatch);
    board.states.keep("freedos", this.state);
    board.states.add("freedos.files", {
      save: () => this.mirrors.save(),
      restore: (saved) => this.mirrors.restore(saved, this.ready ? this.tables.unsavedFiles() : []),
    });

    loadFirmware(board.memory, image);
    board.traps.on("freedos.start", () => board.tasks.start(this.start()));
    board.traps.on("freedos.nextJob", () => board.tasks.start(this.nextJob()));
    board.traps.on("freedos.jobDone", () => board.tasks.start(this.jobDone()));
    board.traps.on("freedos.call", () => this.onDosCall());

    bios.attachDisk(0, bootDisk.disk);
    bios.attachDisk(FIRST_HARD_DISK, this.mirrors.disk);
    bios.bootFailed.listen(() => commands.fail("the FreeDOS diskette does not boot; check REALMODE_FREEDOS"));
    bios.rebooted.listen(() => {
      this.state.psp = 0;
      this.streams.forgetHandles();
      this.shellWatch.end();
      if (commands.busy && commands.current?.type !== "prompt") {
        commands.fail("the program restarted the PC, so it has no exit code");
      }
    });
  }

  get ready(): boolean {
    return this.state.psp !== 0;
  }

  get printing(): boolean {
    return this.state.psp === 0 || this.tables.inDos;
  }

  begin(): void {
    // The first process halts between jobs, and would otherwise sleep until the next timer tick.
    if (this.ready) this.pc.board.cpu.halted = false;
  }

  drive(letter: string): Drive | undefined {
    return letter === SYSTEM_DRIVE ? this.bootDisk.drive : this.mirrors.volume(letter);
  }

  close(): void {
    const { psp, kernelEntry } = this.state;
    if (this.ready && !commitOpenFiles(this.pc.board, this.tables, kernelEntry, psp)) {
      throw new RealmodeError(
        "FreeDOS could not close the files that were open, so the last command's changes are dropped",
      );
    }
    this.mirrors.copyBack();
  }

  private dosCalls(psp = this.state.psp): DosCalls {
    return new DosCalls(this.pc.board.memory, { pointer: farPointer(psp, SCRATCH_OFFSET), size: SMALLEST_SCRATCH });
  }

  private onDosCall(): void {
    const { board } = this.pc;
    const { cpu, trace } = board;
    if (trace.enabled) {
      const registers = (["ax", "bx", "cx", "dx"] as const).map((name) => `${name.toUpperCase()}=${hex(cpu[name], 4)}`);
      trace.line(`INT 21h ${registers.join(" ")}`);
    }
    const name = this.opening.heard ? nameBeingOpened(board) : undefined;
    if (name) this.opening.emit(name);
    this.shellWatch.onCall();
    if (this.streams.onCall()) return;
    if (isBatchRead(board, this.tables)) board.tasks.start(readBatchFile(board, this.tables, this.state.kernelEntry));
    else jumpTo(cpu, this.state.kernelEntry);
  }

  private *start(): GuestTask {
    const { state, pc } = this;
    const { memory, cpu } = pc.board;
    const psp = cpu.ds;
    const dos = this.dosCalls(psp);
    const list = yield* dos.call({ ax: Call.ListOfLists });
    const data = yield* dos.call({ ax: Call.SwappableData });
    state.listOfLists = linear(list.es, list.bx);
    state.swappableData = linear(data.ds, data.si);
    if (!(yield* attempt(this.arrange(dos, psp)))) {
      return pc.commands.fail("this FreeDOS did not take the drives as expected; check REALMODE_FREEDOS");
    }

    state.environment = Object.entries(fullEnvironment(this.setup)).map((variable) => variable.join("="));
    state.kernelEntry = getVector(memory, DOS_VECTOR);
    setVector(memory, DOS_VECTOR, labelPointer(memory, image, "dos"));
    setVector(memory, BREAK_VECTOR, labelPointer(memory, image, "break"));
    pc.videoBios.setMode(TEXT_MODE);
    for (const driver of this.drivers) driver.hook();
    const emsDevice = imageBytes(image).subarray(image.labels.device - image.origin);
    if (pc.specification.drivers.ems) this.tables.addDevice(psp + DEVICE_PARAGRAPH, emsDevice);
    state.psp = psp;
  }

  /** Sets up memory, handles and drive letters as the built-in DOS has them. */
  private *arrange(dos: DosCalls, psp: number): GuestTask<boolean> {
    yield* dos.resize(psp, KEPT_PARAGRAPHS);
    for (const standard of [Handle.Input, Handle.Error]) {
      const handle = yield* dos.open("CON", Access.ReadWrite);
      yield* dos.checked({ ax: Call.ForceHandle, bx: handle, cx: standard });
      yield* dos.close(handle);
    }
    this.streams.noteHandles();

    yield* dos.call({ ax: Call.FlushBuffers });
    const partitions = this.mirrors.letters.map(
      (letter, index) => [driveLetter(FIRST_PARTITION + index), letter] as const,
    );
    this.tables.reletter(new Map([["A", SYSTEM_DRIVE], ...partitions]));
    return yield* dos.selectDrive(driveNumber(this.setup.currentDrive));
  }

  private *nextJob(): GuestTask {
    const { board, commands } = this.pc;
    if (this.ready && commands.busy && this.state.hasIdled) yield* this.copyIn();
    const job = this.ready ? commands.current : undefined;
    const exec = job && (yield* attempt(this.prepare(job)));
    if (job && !exec) commands.fail("FreeDOS has no memory or disk space left to start a command");
    this.state.hasIdled = !exec;
    Object.assign(board.cpu, exec);
    board.cpu.flags = (board.cpu.flags & ~Flag.Carry) | (exec ? 0 : Flag.Carry);
  }

  private *copyIn(): GuestTask {
    const { mirrors } = this;
    yield* this.dosCalls().call({ ax: Call.FlushBuffers });
    const failure = failureOf(() => mirrors.copyIn());
    for (const letter of mirrors.letters) this.tables.forgetFreeSpace(letter);
    if (failure) this.pc.commands.fail(failure);
  }

  /** Returns the registers for EXEC. */
  private *prepare(job: Job): GuestTask<RegisterInputs> {
    const { state } = this;
    const dos = this.dosCalls();
    const variables = encodeCp437(`${state.environment.join("\0")}\0\0`);
    const block = (state.environmentBlock = yield* dos.allocate(Math.ceil(variables.length / PARAGRAPH_SIZE)));
    this.pc.board.memory.writeBytes(linear(block, 0), variables);
    const line = commandLineOf(job);
    if (job.type === "program" && line === undefined) return yield* dos.prepareExec(job.path, job.tail, block);

    const size = ` /E:${Math.min(LARGEST_ENVIRONMENT, variables.length + SPARE_ENVIRONMENT)}`;
    if (line !== undefined) yield* dos.writeFile(LINE_FILE, batchFileOf(line));
    this.shellWatch.begin();
    return yield* dos.prepareExec(SHELL, line === undefined ? size : `${size} /C ${LINE_FILE}`, block);
  }

  private *jobDone(): GuestTask {
    const { state } = this;
    const { board, commands } = this.pc;
    const error = board.cpu.flags & Flag.Carry ? board.cpu.ax : 0;
    const dos = this.dosCalls();
    const status = yield* dos.childStatus();
    const shell = this.shellWatch.end();
    yield* attempt(dos.free(state.environmentBlock));
    yield* dos.call({ ax: Call.FlushBuffers });
    // COMMAND.COM passes each program its command line in this variable.
    if (shell?.environment)
      state.environment = shell.environment.filter((variable) => !variable.startsWith("CMDLINE="));

    const goesStale = commands.queued > 0 && this.mirrors.disk.changed && this.mirrors.hasAliases;
    const failure =
      failureOf(() => this.mirrors.copyBack()) ?? this.explain(commands.current, error, shell?.notFound ?? false);
    if (failure) commands.fail(failure);
    else commands.finish(shell?.exitCode ?? status & 0xff);
    state.hasIdled = goesStale || !commands.busy;
  }

  private explain(job: Job | undefined, error: number, notFound: boolean): string | undefined {
    const name = (job && commandLineOf(job)?.trim().split(/\s/)[0]) ?? (job?.type === "program" ? job.path : SHELL);
    if (notFound) return `there is no command or program named ${name}; check the name, the drives and PATH`;
    if (error === 0) return undefined;
    return `FreeDOS could not load ${name}: ${error === NOT_ENOUGH_MEMORY ? "it needs more memory than is free" : `error ${error}`}`;
  }
}

/** `diskette` is the image of a FreeDOS boot diskette, which is left as it is. */
export function freeDos(setup: DosSetup, diskette: Uint8Array, name: string): SystemInstaller {
  const bootDisk = prepareBootDisk(diskette, name);
  return (pc) => new FreeDos(pc, setup, bootDisk);
}

/** For a snapshot, which brings both of its disks. */
export function restoredFreeDos(setup: DosSetup, diskette: DiskImage, hardDisk: DiskImage): SystemInstaller {
  const [drive] = openVolumes(diskette);
  return (pc) => new FreeDos(pc, setup, { disk: diskette, drive }, hardDisk);
}
