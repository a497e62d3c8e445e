// A medium-model C program that makes whatever calls the test puts in its memory, so that one test drives both libraries.
import { decodeCp437, encodeCp437 } from "../../../src/base/cp437.js";
import type { Machine } from "../../../src/scripting/machine.js";
import { pcOf } from "../../support/guest.js";

const ROUTINES = `accept acptbig acptchar acptdbl acptint acptlong acptmask acptmenu clr_keys clr_scrn clr_wndw concat
  datecomp datelong datemath dateread date_in date_out display dispchar dispdbl dispint displong dispkeys dispmask
  dispwndw err_wndw fileback fileclos fileinit fileopen fileread filerecno fileseek filewrit file_err fld_len flt_wndw
  goodbye grabchar helpmenu helpscrn idleloop isendch justify lastline maskfield maskvalid menu mk_wndw primenbr prn_scrn
  qry_wndw read_kb rm_wndw scrnsave scrn_map scroll set_clr set_crsr set_keys set_wndw shortbeep sys_wndw top_menu
  top_spot unset_keys validate v_bool warble acptmony atom dispmony monydisc monydiv monymarkup monymult monypercent
  monyratio ftom mtoascii acptdbf dispdbf dbfdatein dbfdateout dbffield dbffile dbfgetl dbfgetm dbfgets dbfputl dbfputm
  dbfputs dbf_fld filesave hashmake hashread isuniqndx ndxappend ndxdelete ndxopen ndxread ndxwrite ndxrdex dbfputf
  iscache cacheoff compress ln_ex dispwrap ftoascii filelist filemenu dbflist dbfrelate dbfread ndxfield ndxexprn`.split(
  /\s+/,
);
const VARIABLES = `INCHAR W_NUM WINDOW FN _CURSOR KEYMATCH INS_FLAG CLR_CODE COLOR_SC A_TRACK ACC_DISP FLD_FULL
  UP_NAME TAB_SET TOP_LINE BOT_LINE MENULINE ERRORMSG GOODBYEMSG MAXFILES D_FORMAT D_PUNCT D_20XX PERIOD COMMA BOOL_YES
  BOOL_NO CLR_TONE DISCBLCK MAX_WIND _WINDW COLOR TOP_CLR ER_COLOR`.split(/\s+/);

/** The BIOS leaves these bytes to programs. */
const MAILBOX_POINTER = 0x4f0;
const ARGUMENT_WORDS = 16;
const SLOT_SIZE = 512;
const SLOTS = 8;
const enum Mailbox {
  Routine = 0,
  Result = 2,
  Arguments = 6,
  Variables = Arguments + 2 * ARGUMENT_WORDS,
}

export const REMOTE_SOURCE = `#include <stdio.h>
#include <c_wndw.h>
#include <c_ndx.h>
typedef long (*Routine)();
struct Words { int word[${ARGUMENT_WORDS}]; };
Routine routines[] = {0, ${ROUTINES.map((name) => `(Routine) ${name}`).join(",\n")}};
struct { int routine; long result; struct Words words; void *variables[${VARIABLES.length}]; char slots[${SLOTS * SLOT_SIZE}]; } box;
void main() {
  ${VARIABLES.map((name, index) => `box.variables[${index}] = (void *) &${name};`).join("\n")}
  *(void far * far *) ${MAILBOX_POINTER}L = (void far *) &box;
  for (;;) if (box.routine) {
    box.result = routines[box.routine](box.words);
    box.routine = 0;
  }
}
`;

/** A number is an `int` and a bigint a `long`. A string or bytes go by address. */
export type Argument = number | bigint | string | Uint8Array | { double: number };

const SCAN_CODES: Record<string, number> = {
  ...{ Enter: 0x1c0d, Esc: 0x011b, Tab: 0x0f09, ShiftTab: 0x0f00, Back: 0x0e08, CtrlBack: 0x0e7f, CtrlEnter: 0x1c0a },
  ...{ Home: 0x4700, Up: 0x4800, PgUp: 0x4900, Left: 0x4b00, Right: 0x4d00, End: 0x4f00, Down: 0x5000, PgDn: 0x5100 },
  ...{ Ins: 0x5200, Del: 0x5300, CtrlLeft: 0x7300, CtrlRight: 0x7400, AltX: 0x2d00, AltP: 0x1900, AltV: 0x2f00 },
  ...Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`F${index + 1}`, (0x3b + index) << 8])),
};

/** "ab{Left}" as words of the BIOS's key buffer. */
export function keyWords(keys: string): number[] {
  return [...keys.matchAll(/\{(\w+)\}|./gs)].map(([key, name]) =>
    name ? (SCAN_CODES[name] ?? Number(name)) : 0x1e00 | encodeCp437(key)[0],
  );
}

export class Remote {
  readonly memory;
  private readonly data: number;
  private readonly box: number;

  static async attach(machine: Machine): Promise<Remote> {
    await machine.waitFor(() => pcOf(machine).board.memory.read32(MAILBOX_POINTER) !== 0);
    return new Remote(machine);
  }

  private constructor(readonly machine: Machine) {
    this.memory = pcOf(machine).board.memory;
    this.data = this.memory.read16(MAILBOX_POINTER + 2) * 16;
    this.box = this.data + this.memory.read16(MAILBOX_POINTER);
  }

  get busy(): boolean {
    return this.machine.running && this.memory.read16(this.box + Mailbox.Routine) !== 0;
  }

  get result(): number {
    return (this.longResult << 16) >> 16;
  }

  get longResult(): number {
    return this.memory.read32(this.box + Mailbox.Result) | 0;
  }

  /** The near address of the copy of an argument. */
  slot(index: number): number {
    return this.box - this.data + Mailbox.Variables + 2 * VARIABLES.length + index * SLOT_SIZE;
  }

  variable(name: string): number {
    return this.word(this.box - this.data + Mailbox.Variables + 2 * VARIABLES.indexOf(name)) & 0xffff;
  }

  word(near: number): number {
    return (this.memory.read16(this.data + (near & 0xffff)) << 16) >> 16;
  }

  words(near: number, count: number): number[] {
    return Array.from({ length: count }, (_, index) => this.word(near + 2 * index));
  }

  bytes(near: number, count: number): Uint8Array {
    return this.memory.readBytes(this.data + (near & 0xffff), count);
  }

  text(near: number): string {
    return decodeCp437(this.bytes(near, SLOT_SIZE)).split("\0")[0];
  }

  write(near: number, contents: string | Uint8Array): void {
    this.memory.writeBytes(
      this.data + (near & 0xffff),
      typeof contents === "string" ? encodeCp437(contents) : contents,
    );
  }

  get(name: string): number {
    return this.word(this.variable(name));
  }

  set(name: string, value: number): void {
    this.memory.write16(this.data + this.variable(name), value);
  }

  /** Gives the `int` result, or undefined if the routine is waiting. */
  call(name: string, ...values: Argument[]): Promise<number | undefined> {
    if (this.busy || !ROUTINES.includes(name)) throw new Error(`cannot call ${name}:\n${this.machine.screen.text()}`);
    const words = values.flatMap((value, index) => {
      if (typeof value === "number") return [value];
      if (typeof value === "bigint") return [Number(value & 0xffffn), Number((value >> 16n) & 0xffffn)];
      if (typeof value === "object" && "double" in value)
        return [...new Uint16Array(Float64Array.of(value.double).buffer)];
      this.write(this.slot(index), new Uint8Array(SLOT_SIZE));
      this.write(this.slot(index), value);
      return [this.slot(index)];
    });
    words.forEach((word, index) => this.memory.write16(this.box + Mailbox.Arguments + 2 * index, word & 0xffff));
    this.memory.write16(this.box + Mailbox.Routine, 1 + ROUTINES.indexOf(name));
    return this.settle();
  }

  press(word: number): Promise<number | undefined> {
    pcOf(this.machine).bios.keyBuffer.put(word);
    return this.settle();
  }

  /** Long enough for a beep, and shorter than any message that goes by itself. */
  async settle(milliseconds = 300): Promise<number | undefined> {
    for (let spent = 0; spent < milliseconds && this.busy; spent += 1 + spent / 2)
      await this.machine.runFor(1 + spent / 2);
    return this.busy ? undefined : this.result;
  }
}
