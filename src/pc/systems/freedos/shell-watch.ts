import { decodeCp437 } from "../../../base/cp437.js";
import { linear } from "../../../bus/address.js";
import type { Board } from "../../../services/board.js";
import { SYSTEM_DRIVE } from "../built-in-dos.js";
import type { DosTables } from "./tables.js";

const enum Call {
  StayResident = 0x31,
  Open = 0x3d,
  Exec = 0x4b,
  Exit = 0x4c,
}

/** The batch file that holds a command line. */
export const LINE_FILE = `${SYSTEM_DRIVE}:\\REALMODE.BAT`;

/** With echo on, the shell would add a blank line to each command's output. Only %NAME% is special at a prompt. */
export function batchFileOf(line: string): string {
  return `@ECHO OFF\r\n${line.replace(/(%[^%\s]+%)|%/g, (_, variable?: string) => variable ?? "%%")}\r\n`;
}

/** What came of one run of COMMAND.COM. */
export interface ShellOutcome {
  /** That of the last program that it ran; 1 if it ran nothing and complained. */
  exitCode: number;
  ranSomething: boolean;
  /** Whether it has written the line break with which it starts a batch file. */
  hasBegun: boolean;
  notFound: boolean;
  /** Its variables when it ended. */
  environment: string[] | null;
}

const LONGEST_PATH = 128;
const LF = 0x0a;
const NOT_FOUND = /^Bad command or file ?name/;

function freshOutcome(): ShellOutcome {
  return { exitCode: 0, ranSomething: false, hasBegun: false, notFound: false, environment: null };
}

/** COMMAND /C hands back neither its child's exit code nor its variables, so both are read off its calls to DOS. */
export class ShellWatch {
  private readonly state = {
    /** The PSP of the shell's parent, or 0 while no shell is watched. */
    parent: 0,
    /** The shell's own, from its first call. It soon makes itself its own parent. */
    shell: 0,
    outcome: freshOutcome(),
  };

  constructor(
    private readonly board: Board,
    private readonly tables: DosTables,
  ) {
    board.states.keep("freedos.shell", this.state);
  }

  get isCalling(): boolean {
    return this.state.parent !== 0 && this.tables.currentPsp === this.state.shell;
  }

  /** To be called just before the running process starts the shell. */
  begin(): void {
    this.state.parent = this.tables.currentPsp;
    this.state.shell = 0;
    this.state.outcome = freshOutcome();
  }

  /** Undefined if no shell was watched. */
  end(): ShellOutcome | undefined {
    const wasWatching = this.state.parent !== 0;
    this.state.parent = 0;
    return wasWatching ? this.state.outcome : undefined;
  }

  onCall(): void {
    const { tables, state } = this;
    const { ah, al, ds, dx } = this.board.cpu;
    if (state.parent === 0) return;
    const psp = tables.currentPsp;
    if (psp !== state.parent) state.shell ||= psp;
    if (psp === state.shell) {
      const opened = ah === Call.Open ? this.board.memory.readString(linear(ds, dx), LONGEST_PATH).toUpperCase() : "";
      const opensBatch = opened.endsWith(".BAT") && opened !== LINE_FILE;
      if (ah === Call.Exec || opensBatch) state.outcome.ranSomething = true;
      if (ah === Call.Exec) state.outcome.exitCode = 0;
      if (ah === Call.Exit) state.outcome.environment = tables.environmentOf(psp);
    } else if ((ah === Call.Exit || ah === Call.StayResident) && tables.parentOf(psp) === state.shell) {
      state.outcome.exitCode = al;
    }
  }

  /** Returns true for the opening line break, and for the complaint about a missing command, which the host words. */
  onOutput(bytes: Uint8Array, isError: boolean): boolean {
    const { outcome } = this.state;
    if (outcome.ranSomething || !this.isCalling) return false;
    if (!outcome.hasBegun && !isError) {
      outcome.hasBegun = bytes.includes(LF);
      return true;
    }
    if (isError) outcome.exitCode = 1;
    return (outcome.notFound ||= isError && NOT_FOUND.test(decodeCp437(bytes)));
  }
}
