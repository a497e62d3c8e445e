import type { InternalCommand } from "../session.js";
import { copy } from "./copy.js";
import { dir, vol } from "./dir.js";
import { chdir, del, mkdir, rename, rmdir, truename, type } from "./files.js";
import { call, echo, exit, forEach, goTo, ifThen, loadHigh, pause, shift } from "./flow.js";
import { breakSetting, chcp, cls, ctty, date, path, prompt, set, time, ver, verify } from "./settings.js";

interface Entry {
  /** What "/?" prints. */
  readonly usage: string;
  readonly run: InternalCommand;
}

const CHDIR: Entry = { usage: "CD [drive:][path]", run: chdir };
const DEL: Entry = { usage: "DEL [drive:][path]name [/P]", run: del };
const LOADHIGH: Entry = { usage: "LOADHIGH program [parameters]", run: loadHigh };
const MKDIR: Entry = { usage: "MD [drive:]path", run: mkdir };
const RENAME: Entry = { usage: "REN [drive:][path]name newname", run: rename };
const RMDIR: Entry = { usage: "RD [drive:]path", run: rmdir };

export const INTERNAL_COMMANDS: Readonly<Record<string, Entry | undefined>> = {
  BREAK: { usage: "BREAK [ON | OFF]", run: breakSetting },
  CALL: { usage: "CALL batchfile [parameters]", run: call },
  CD: CHDIR,
  CHCP: { usage: "CHCP [codepage]", run: chcp },
  CHDIR,
  CLS: { usage: "CLS", run: cls },
  COPY: { usage: "COPY [/A | /B] source [+ source ...] [destination]", run: copy },
  CTTY: { usage: "CTTY device", run: ctty },
  DATE: { usage: "DATE [mm-dd-yy]", run: date },
  DEL,
  DIR: { usage: "DIR [drive:][path][name] [/P] [/W] [/A[:DHSRA]] [/O[:NESDG]] [/S] [/B] [/L]", run: dir },
  ECHO: { usage: "ECHO [ON | OFF | message]", run: echo },
  ERASE: DEL,
  EXIT: { usage: "EXIT [errorlevel]", run: exit },
  FOR: { usage: "FOR %variable IN (set) DO command", run: forEach },
  GOTO: { usage: "GOTO label", run: goTo },
  IF: { usage: "IF [NOT] ERRORLEVEL number | EXIST name | text==text command", run: ifThen },
  LH: LOADHIGH,
  LOADHIGH,
  MD: MKDIR,
  MKDIR,
  PATH: { usage: "PATH [directory[;directory ...]]", run: path },
  PAUSE: { usage: "PAUSE", run: pause },
  PROMPT: { usage: "PROMPT [text with $P $G $N $D $T $V $L $B $Q $H $E $_ $$]", run: prompt },
  RD: RMDIR,
  REM: { usage: "REM [remark]", run: () => {} },
  REN: RENAME,
  RENAME,
  RMDIR,
  SET: { usage: "SET [variable=[text]]", run: set },
  SHIFT: { usage: "SHIFT", run: shift },
  TIME: { usage: "TIME [hh:mm[:ss[.cc]][a | p]]", run: time },
  TRUENAME: { usage: "TRUENAME [path]", run: truename },
  TYPE: { usage: "TYPE [drive:][path]name", run: type },
  VER: { usage: "VER", run: ver },
  VERIFY: { usage: "VERIFY [ON | OFF]", run: verify },
  VOL: { usage: "VOL [drive:]", run: vol },
};
