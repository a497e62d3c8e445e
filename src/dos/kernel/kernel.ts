import type { Bios } from "../../bios/bios.js";
import type { VideoBios } from "../../bios/video/api.js";
import { linear } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import type { Cpu } from "../../cpu/cpu.js";
import type { Board } from "../../services/board.js";
import { Arena } from "./processes/arena.js";
import { DosClock } from "./clock.js";
import { Console } from "./console/console.js";
import { Devices } from "./console/devices.js";
import type { DosOptions } from "./dos.js";
import { DriveTable } from "./files/drive-table.js";
import { Fcbs } from "./files/fcbs.js";
import { FileStore } from "./files/file-store.js";
import { Files } from "./files/files.js";
import { Handles } from "./files/handles.js";
import { Identities } from "./files/identities.js";
import { Input } from "./console/input.js";
import { Locks } from "./files/locks.js";
import { LONGEST_PATH, Paths, type Target } from "./files/paths.js";
import { Pipe } from "./files/pipe.js";
import { Processes } from "./processes/processes.js";
import { ProgramLoader } from "./processes/program-loader.js";
import { Searches } from "./files/searches.js";
import { Transfers } from "./files/transfers.js";
import { Variables } from "./variables.js";

/** The parts of one machine's DOS. */
export class Kernel {
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly variables: Variables;
  readonly arena: Arena;
  readonly clock: DosClock;
  readonly console: Console;
  readonly devices: Devices;
  readonly drives: DriveTable;
  readonly paths: Paths;
  readonly identities: Identities;
  readonly store: FileStore;
  readonly locks: Locks;
  readonly handles: Handles;
  readonly pipe: Pipe;
  readonly files: Files;
  readonly transfers: Transfers;
  readonly input: Input;
  readonly searches: Searches;
  readonly fcbs: Fcbs;
  readonly loader: ProgramLoader;
  readonly processes: Processes;

  constructor(
    readonly board: Board,
    bios: Bios,
    videoBios: VideoBios,
    options: DosOptions,
  ) {
    const { cpu, memory, states } = board;
    this.cpu = cpu;
    this.memory = memory;
    this.variables = new Variables(memory);
    this.arena = new Arena(memory, this.variables);
    this.clock = new DosClock(memory, bios.rtc);
    this.console = new Console(board, bios, videoBios);
    this.devices = new Devices(this.variables);
    this.drives = new DriveTable(memory, this.variables);
    this.paths = new Paths(this.drives, this.devices, this.variables);
    this.identities = new Identities(this.paths);
    this.store = new FileStore(states, this.paths, this.identities);
    this.locks = new Locks(states, this.store);
    this.handles = new Handles(memory, this.variables, this.store, this.locks);
    this.pipe = new Pipe(states, options.stdin);
    this.files = new Files(this);
    this.transfers = new Transfers(this, options);
    this.input = new Input(this);
    this.searches = new Searches(this);
    this.fcbs = new Fcbs(this);
    this.loader = new ProgramLoader(this);
    this.processes = new Processes(this, options.firstProgram, options.environment);
  }

  /** The address that DS:DX points to. */
  get dsDx(): number {
    return linear(this.cpu.ds, this.cpu.dx);
  }

  /** The file name at an address. */
  name(address = this.dsDx): string {
    return this.memory.readString(address, LONGEST_PATH);
  }

  /** What the file name at an address stands for. */
  target(address = this.dsDx): Target {
    return this.paths.resolve(this.name(address));
  }
}
