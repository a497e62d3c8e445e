import type { Bios } from "../../bios/bios.js";
import type { VideoBios } from "../../bios/video/api.js";
import { linear } from "../../bus/address.js";
import type { Memory } from "../../bus/memory.js";
import type { Cpu } from "../../cpu/cpu.js";
import type { Board } from "../../services/board.js";
import { DosClock } from "./clock.js";
import { Console } from "./console/console.js";
import { StandardInput } from "./console/standard-input.js";
import { Typing } from "./console/typing.js";
import { DeviceChain } from "./devices/chain.js";
import { Drivers } from "./devices/drivers.js";
import { FcbFiles } from "./fcbs/fcb-files.js";
import { FcbRecords } from "./fcbs/fcb-records.js";
import { Fcb } from "./fcbs/fcb.js";
import { DriveTable } from "./files/drive-table.js";
import { FileStore } from "./files/file-store.js";
import { Files } from "./files/files.js";
import { Handles } from "./files/handles.js";
import { Identities } from "./files/identities.js";
import { Locks } from "./files/locks.js";
import { LONGEST_PATH, Paths, type Target } from "./files/paths.js";
import { Pipe } from "./files/pipe.js";
import { Searches } from "./files/searches.js";
import { Transfers } from "./files/transfers.js";
import type { DosOptions } from "./options.js";
import { Arena } from "./processes/arena.js";
import { Processes } from "./processes/processes.js";
import { ProgramLoader } from "./processes/program-loader.js";
import { Psps } from "./processes/psps.js";
import { Variables } from "./variables.js";

/**
 * The parts of one machine's DOS. Each is given only the earlier parts that it uses, and none knows this class. The
 * whole is for the entry points, which turn a program's registers into calls on the parts.
 */
export class Kernel {
  readonly cpu: Cpu;
  readonly memory: Memory;
  readonly variables: Variables;
  readonly clock: DosClock;

  readonly console: Console;
  readonly typing: Typing;
  readonly devices: DeviceChain;
  readonly drivers: Drivers;

  readonly drives: DriveTable;
  readonly paths: Paths;
  readonly identities: Identities;
  readonly store: FileStore;
  readonly searches: Searches;

  readonly locks: Locks;
  readonly handles: Handles;
  readonly pipe: Pipe;
  readonly files: Files;
  readonly transfers: Transfers;
  readonly input: StandardInput;

  readonly fcbFiles: FcbFiles;
  readonly fcbRecords: FcbRecords;

  readonly arena: Arena;
  readonly psps: Psps;
  readonly loader: ProgramLoader;
  readonly processes: Processes;

  constructor(
    readonly board: Board,
    bios: Bios,
    videoBios: VideoBios,
    options: DosOptions,
  ) {
    const { cpu, memory, states } = board;
    const variables = new Variables(memory);
    const clock = new DosClock(memory, bios.rtc);
    this.cpu = cpu;
    this.memory = memory;
    this.variables = variables;
    this.clock = clock;

    this.console = new Console(board, bios.keyBuffer, videoBios, options);
    this.typing = new Typing(states, this.console);
    this.devices = new DeviceChain(variables, clock);
    this.drivers = new Drivers(this.console, this.typing, clock);

    this.drives = new DriveTable(memory, variables);
    this.paths = new Paths(this.drives, this.devices, variables);
    this.identities = new Identities(this.paths);
    this.store = new FileStore(states, this.paths, this.identities);
    this.searches = new Searches(states, memory, this.devices, this.paths, this.store);

    this.locks = new Locks(states, this.store);
    this.handles = new Handles(memory, variables, this.store, this.locks);
    this.pipe = new Pipe(states, options.stdin);
    this.files = new Files(variables, clock, this.devices, this.drives, this.paths, this.store, this.handles);
    this.transfers = new Transfers(board.clock, clock, this.drivers, this.store, this.locks, this.handles, this.pipe);
    this.input = new StandardInput(this.console, this.typing, this.handles, this.pipe, this.transfers);

    this.fcbFiles = new FcbFiles(states, this.drives, this.devices, this.store, this.files, this.searches);
    this.fcbRecords = new FcbRecords(board, variables, clock, this.drivers, this.store, this.fcbFiles);

    this.arena = new Arena(memory, variables);
    this.psps = new Psps(memory, variables, this.handles);
    this.loader = new ProgramLoader(board, variables, this.paths, this.arena);
    this.processes = new Processes(board, variables, this.drives, this.arena, this.psps, this.loader, options);
  }

  /** The address that DS:DX points to. */
  get dsDx(): number {
    return linear(this.cpu.ds, this.cpu.dx);
  }

  /** The file control block at DS:DX. */
  get fcb(): Fcb {
    return new Fcb(this.memory, this.dsDx);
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
