// The same calls and keys, given to a program linked with the original library and to one linked with ours.
import type { ExecutionContext } from "ava";
import type { Machine } from "../../../src/scripting/machine.js";
import { generateSdk } from "../../../src/sdk/sdk.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/cwndw/toolkit.js";
import { pcOf, type GuestOptions } from "../../support/guest.js";
import { MICROSOFT_C, runMicrosoftTools } from "../../support/outside/microsoft-c.js";
import { filesOnImage, MTOOLS } from "../../support/outside/mtools.js";
import { testNeeding } from "../../support/needs.js";
import { laterPcSigDiskette, pcjsImage } from "../../support/outside/pcjs.js";
import { dbf, open, PEOPLE, tests } from "./kit.js";
import { keyWords, Remote, REMOTE_SOURCE, type Argument } from "./remote.js";

const ORIGINAL = laterPcSigDiskette("DISK1705");
const test = testNeeding(MICROSOFT_C, ORIGINAL, MTOOLS);
const SPEED = 2;

const EXAMPLES: Record<string, string> = {
  HELLO: "{Esc}",
  WINDOW: "",
  MENU: "{Down}{Down}{Down}s{Enter}{Esc}",
  MESSAGE: "7{Enter}y45{Enter}{Esc}n",
  DATETEST: "1231{Enter}13{Enter}{Esc}{F2}{Esc}",
  MONY: "12{Enter}3.5{Enter}-2{Enter}1234.56{Enter}{F10}",
  WRITFILE: "one{Enter}{Home}two {Enter}{F10}",
  READFILE: "2{Enter}1{Enter}9{Enter}{F10}",
  DBREAD: " ",
  DBUPDATE:
    "{Enter}{Enter}p{Enter}m{Enter}X{Enter}{Enter}{Enter}{Enter}99{Enter}a{Enter}Al{Enter}BAbel{Enter}{Enter}5{Enter}n{Enter}{Esc}",
};

let built: Promise<Record<string, Uint8Array>[]> | undefined;

/** The programs as the original makes them, and then as we do. */
function programs() {
  async function build() {
    const disk = filesOnImage(pcjsImage(ORIGINAL.path));
    // Unlike QuickC 2, Microsoft C 5.1 gives no first values to an array on the stack.
    const sourceOf = (name: string) => disk[`${name}.C`].toString("latin1").replace("char *input[", "static $&");
    const sources = {
      ...Object.fromEntries(Object.keys(EXAMPLES).map((name) => [`${name}.C`, sourceOf(name)])),
      "REMOTE.C": REMOTE_SOURCE,
    };
    const theirs = {
      "C_WNDW.H": disk["C_WNDW.H"],
      "C_NDX.H": disk["C_NDX.H"],
      "W.LIB": disk["MC_WNDW.MSC"],
      "N.LIB": disk["MC_NDX.MSC"],
    };
    const link = async (libraries: string, files: Record<string, Uint8Array>) => {
      const commands = Object.keys(sources).map((name) => `CL /AM /Od ${name} /link ${libraries} /ST:10000 /NOE`);
      return (await runMicrosoftTools(commands, { ...files, ...sources })).files;
    };
    return [await link("W.LIB+N.LIB", theirs), await link("CWNDW.LIB", generateSdk(toolkit, "medium"))];
  }
  return (built ??= build());
}

/** Cursor, characters and colours, but for the two figures and the last cell of the top line. */
function picture(machine: Machine): string[] {
  const { videoBios } = pcOf(machine);
  const lines = machine.screen.lines().flatMap((line, row) => {
    const colours = Array.from({ length: row === 0 ? 79 : 80 }, (_, column) =>
      (videoBios.readCell(column, row) >> 8).toString(36),
    );
    return [row === 0 ? line.replace(/=...%/g, "") : line, colours.join("")];
  });
  return [JSON.stringify([videoBios.getCursor(), videoBios.cursorShape]), ...lines];
}

async function passNotice(machine: Machine): Promise<void> {
  await machine.waitForText("Press any key to continue");
  pcOf(machine).bios.keyBuffer.put(keyWords(" ")[0]);
}

/** The diskette lacks the files that its programs read. */
async function exampleFiles(t: ExecutionContext) {
  const person = (first: string, last: string, income: string) =>
    ` ${first.padEnd(20)}Q${last.padEnd(40)}${income.padStart(9)}`;
  const friends = dbf(
    [
      ["FIRSTNAME", "C", 20],
      ["INITIAL", "C", 1],
      ["LASTNAME", "C", 20],
      ["NICKNAME", "C", 20],
      ["INCOME", "N", 9, 2],
    ],
    Array.from({ length: 21 }, (_, index) => person(`First${index}`, `Last${(index * 8) % 21}`, `${index * 100}.50`)),
  );
  const { kit, machine } = await open(t, {
    files: { "MARIETTA/FRIENDS.DBF": friends, "MARIETTA/TEST.DAT": "one".padEnd(61, "\0") + "two".padEnd(61, "\0") },
  });
  const fh = await kit.fileopen("MARIETTA\\FRIENDS.DBF", kit.dbase3, kit.update);
  await kit.ndxrdex(fh, "MARIETTA\\FRIENDS.NDX", "lastname", null, 0);
  await kit.fileclos(fh);
  return Object.fromEntries(machine.files.list().map((path) => [path, machine.files.read(path)]));
}

for (const [name, keys] of Object.entries(EXAMPLES)) {
  test(`the diskette's ${name} shows the same screens with both libraries`, async (t) => {
    const runs = [];
    for (const [index, files] of (await programs()).entries()) {
      const machine = await tests.launch(t, files[`${name}.EXE`], { speed: SPEED, files: await exampleFiles(t) });
      const screens = [];
      if (index === 0) await passNotice(machine);
      if (name === "WINDOW") {
        await machine.waitForText(/(hello world[^]*){5}/);
        screens.push(picture(machine));
      } else await machine.runFor(1000);
      for (const key of keyWords(keys)) {
        screens.push(picture(machine));
        pcOf(machine).bios.keyBuffer.put(key);
        await machine.runFor(1000);
      }
      const { exitCode } = await machine.waitForExit();
      const written = ["TEST.DAT", "FRIENDS.DBF"].map((file) =>
        machine.files.readText(`MARIETTA/${file}`).replace("\x1a", ""),
      );
      runs.push({ screens: [...screens, picture(machine)], exitCode, written });
    }
    t.is(runs[0].exitCode, 0);
    t.deepEqual(runs[1], runs[0]);
  });
}

interface Driver {
  remote: Remote;
  /** Calls a routine, types the keys, and notes each screen and the result. */
  run(name: string, values: Argument[], keys?: string): Promise<number>;
  note(value: unknown): void;
}

const HAS_NO_RESULT = /^(display|scroll|set_c|scrn_map|clr_|date(_|math|read)|dbfdate|(un)?set_keys|dispkeys)/;
const GIVES_POINTER = /^(justify|concat|mtoascii|ftoascii|dbfget)/;

function bothWays(title: string, script: (driver: Driver) => Promise<void>, options: GuestOptions = {}): void {
  test(`${title} as with the original library`, async (t) => {
    const logs = [];
    for (const [index, files] of (await programs()).entries()) {
      const machine = await tests.launch(t, files["REMOTE.EXE"], { speed: SPEED, ...options });
      const remote = await Remote.attach(machine);
      remote.set("DISCBLCK", 1024);
      await remote.call("clr_scrn", "Title");
      if (index === 0) await passNotice(machine);
      await remote.settle(3000);
      const log: unknown[] = [];
      let last = "";
      const look = (label: string) => {
        const now = picture(machine);
        log.push(label, now.join() === last ? "unchanged" : now);
        last = now.join();
      };
      async function run(name: string, values: Argument[], keys = "") {
        await remote.call(name, ...values);
        for (const key of keyWords(keys)) {
          t.true(remote.busy, `${name} has ended before all of ${keys}`);
          look(`${name} before key ${key}`);
          await remote.press(key);
        }
        await remote.settle(5000);
        look(`${name}(${values.join()})`);
        log.push(
          remote.busy
            ? "waits"
            : HAS_NO_RESULT.test(name)
              ? 0
              : GIVES_POINTER.test(name)
                ? remote.result !== 0
                : remote.result,
        );
        values.forEach(
          (value, slot) =>
            (typeof value === "string" || value instanceof Uint8Array) && log.push(remote.text(remote.slot(slot))),
        );
        return remote.result;
      }
      await script({ remote, run, note: (value) => log.push(value) });
      logs.push(log);
    }
    t.deepEqual(logs[1], logs[0]);
  });
}

const long = (value: number) => new Uint8Array(Int32Array.of(value).buffer);
const CHRISTMAS = Uint8Array.of(9, 12, 25);

bothWays("windows, colours and messages are", async ({ run, remote, note }) => {
  await run("set_wndw", [2, 1, 6, 1]);
  for (let window = 1; window <= 8; window++) {
    await run("mk_wndw", [window, 3 * window - 3, 12 + window, 40 + 5 * window, "A title"]);
    for (let atb = 0; atb < 8; atb++) await run("display", ["some text that wraps", atb + 1, 9 * atb, atb]);
    await run("scroll", [window - 4, window % 3]);
    await run("set_crsr", [3 * window, 30 * window - 40]);
    await run("err_wndw", [`Window\n${"x".repeat(5 * window)}`, window - 1, 0], "a{Esc}");
    note(remote.words(remote.variable("_CURSOR"), 2));
  }
  await run("qry_wndw", ["Really?"], "{Esc}y");
  while ((await run("rm_wndw", [])) > 0) await run("dispwndw", [remote.get("W_NUM"), "back", 1, 1, 1]);
  await run("mk_wndw", [5, 5, 6, 20, ""], "{Esc}");
  await run("flt_wndw", [4, 30, "Floating"]);
  await run("set_clr", [3, 2]);
  await run("scrn_map", ["over the edge", 20, 75]);
  await run("clr_wndw", []);
  await run("set_keys", [4, 170, 175, 5, 19]);
  await run("grabchar", [], "{AltX}n{F7}");
  await run("unset_keys", [1, 170]);
  await run("clr_keys", []);
});

bothWays("formats, dates and money are", async ({ run, remote, note }) => {
  const samples = ["", "  ab c ", "abcdefghij", "5-", "-1234.567", "1,234.50", "123456789", "-.05", "1.2.3"];
  for (let just = 0; just < 8; just++) {
    for (const sample of samples) for (const dec of [0, 2]) await run("justify", [just, "", sample, 5, dec]);
    await run("fld_len", [just, 7, 2]);
  }
  for (const order of "EIU") {
    remote.set("D_FORMAT", order.charCodeAt(0));
    for (const text of ["01/02/03", "10/11/12"]) await run("date_in", ["", text]);
    await run("date_out", ["", CHRISTMAS]);
  }
  for (const days of [7, -3647, 20_000]) await run("datemath", [CHRISTMAS, days]);
  await run("datecomp", [CHRISTMAS, Uint8Array.of(10, 1, 1)]);
  await run("validate", ["02/29/89", 8, 8, 0], "{Esc}");
  await run("maskfield", ["", "40x5651", "(NNN) NNN-aa"]);
  await run("concat", ["ab   ", 1]);
  await run("mtoascii", ["", -5n]);
  await run("dispdbl", [{ double: -1234.567 }, 1, 1, 1, 5, 5, 2]);
  for (const name of ["monydisc", "monydiv", "monymarkup", "monymult", "monypercent", "primenbr"]) {
    await run(name, [100_100n, -333n]);
    note(remote.longResult);
  }
});

bothWays("fields and menus are", async ({ run }) => {
  for (let just = 0; just < 4; just++)
    await run("accept", [" a b", just, 6, 12, 0], "x{Tab}{Back}y{End}{Left}z{Home}{Del}{Ins}q{Ins}{Enter}");
  await run("set_crsr", [3, 1]);
  for (let just = 4; just < 8; just++) await run("accept", ["12.5", just, 6, 6, 2], "3a{F2}14.{Left}2{Right}-{Enter}");
  await run("accept", ["", 5, 6, 3, 2], "1234{Enter}{Esc}{Back}{Enter}");
  await run("accept", [CHRISTMAS, 8, 6, 8, 0], "13{Enter}{Esc}{Left}12890");
  await run("accept", ["kept", 0, 6, 6, 0], "x{CtrlEnter}");
  await run("set_keys", [2, 19, 27]);
  await run("accept", ["", 0, 1, 4, 0], "a{Up}{Left}{Left}");
  await run("clr_keys", []);
  await run("set_crsr", [5, 1]);
  await run("acptmask", ["12", "(NN) A-X", 6], "5a6{Left}{Right}bf");
  await run("acptbig", ["abcdefghijklmnopqrstuvwxyz", 0, 6, 40, 20], "{End}x{Home}{Enter}");
  await run("set_crsr", [7, 1]);
  await run("acptmenu", ["", "Red&Green&Blue&", 6, 6], "x{Enter}y{Down}{Enter}");
  await run("menu", ["Alpha&Beta&Bingo|Bongo long&Delta&", 7, 2, 2], "{Down}{Down}{Left}{Left}{Up}boz{Back}{Enter}");
  await run("menu", ["A&", 90, 1, 1], "{Esc}");
  await run("top_menu", ["Amend&Create|Delete&", 8, 1], "{Right}{Right}a{F10}");
});

/** An empty hashed file of 53 records of 16 bytes, whose key is bytes 1 to 7. */
const HASHED = dbf([["KEY", "C", 15]], new Array<string>(53).fill("&"));
HASHED.set([1, 0, 7, 0xff], 12);

bothWays(
  "text, binary, dBase, index and hashed files are",
  async ({ run, remote, note }) => {
    const entry = (fh: number) => remote.get("FN") + 126 * fh;
    const record = (fh: number) => remote.word(entry(fh) + 12);
    const close = async (fh: number, path: string) => {
      await run("fileclos", [fh]);
      note(remote.machine.files.readText(path).replace("\x1a", ""));
    };
    const read = async (fh: number, modes: number[], length: number, number = 2) => {
      for (const mode of modes)
        note([await run("fileread", [fh, mode, long(number)]), remote.text(record(fh)).slice(0, length)]);
    };
    const write = async (fh: number, contents: string, number: number) => {
      remote.write(record(fh), contents);
      await run("filewrit", [fh, long(number)]);
    };
    await run("fileopen", ["NONE.TXT", 0, 1]);
    await run("fileopen", ["NOWHERE\\A.TXT", 0, 2], "{Esc}");
    let fh = await run("fileopen", ["T.TXT", 0, 0]);
    await write(fh, "more\nlost\0", 1);
    await close(fh, "T.TXT");
    fh = await run("fileopen", ["T.TXT", 0, 1]);
    await run("fileopen", ["T.TXT", 0, 1]);
    await read(fh, [2, 2, 2, 2, 2, 0], 20);
    await run("filewrit", [fh, long(1)], "{Esc}");
    await close(fh, "T.TXT");
    await run("fileback", ["T.TXT"]);
    note(remote.machine.files.exists("T.TXT"));

    fh = await run("fileopen", ["B.DAT", 1, 3]);
    await run("fileinit", [fh, 2, 4, 0n]);
    await read(fh, [2, 2, 1, 1, 3, 2, 0, 5], 4);
    await write(fh, "XXXX", 2);
    await write(fh, "YYYY", 4);
    await run("fileseek", [fh, 3n]);
    await read(fh, [2], 4);
    await close(fh, "B.DAT");

    fh = await run("fileopen", ["P.DBF", 2, 3]);
    note([await run("dbf_fld", [fh]), remote.words(entry(fh), 6), remote.words(remote.word(entry(fh) + 14), 4 * 14)]);
    for (let number = 1; number <= 3; number++) {
      await read(fh, [5], 23, number);
      for (let field = 0; field < 4; field++) await run("dispdbf", [fh, field, number, 1 + 12 * field, 1]);
      await run("dbfgets", [fh, 1, ""]);
      await run("dbfgetm", [fh, 1, long(0)]);
    }
    await run("dbfputm", [fh, 1, -5n]);
    await run("dbfputs", [fh, 2, Uint8Array.of(7, 1, 2)]);
    await run("acptdbf", [fh, 3, 6], "y");
    await write(fh, " new", 5);
    for (const [path, expression, type] of [
      ["N.NDX", "name", 0],
      ["D.NDX", "born", 3],
    ] as const) {
      await remote.call("ndxrdex", fh, path, expression, 0n, type);
      await remote.settle(9000);
    }
    await close(fh, "P.DBF");
    fh = await run("fileopen", ["P.DBF", 2, 3]);
    const [names, dates] = [await run("ndxopen", [fh, "N.NDX"]), await run("ndxopen", [fh, "D.NDX"])];
    await run("ndxread", [names, 0]);
    remote.write(record(fh), " zed");
    await run("ndxwrite", [names]);
    for (const ndx of [names, dates]) {
      for (const mode of [0, 2, 2, 2, 2, 1, 3]) note([await run("ndxread", [ndx, mode]), await run("filerecno", [fh])]);
    }
    await close(fh, "P.DBF");

    fh = await run("fileopen", ["H.HSH", 3, 3]);
    for (let count = 0; count < 24; count++) {
      const key = String(count * 7919).padEnd(7, "ü");
      await write(fh, ` ${key}`, await run("hashread", [fh, key, 1]));
      await run("hashread", [fh, key, 0]);
    }
    await run("hashread", [fh, "missing", 0]);
    await close(fh, "H.HSH");
  },
  { files: { "T.TXT": "one\r\n\r\nthree\r\n\x1a", "B.DAT": "HHaaaabbbbccccd", "P.DBF": PEOPLE, "H.HSH": HASHED } },
);

const STORY = Array.from({ length: 60 }, (_, index) => `word${"s".repeat(index % 5)}${index}`).join(" ");
const ROOM = new Uint8Array(120);

bothWays("text is packed, cut into lines and scrolled", async ({ run }) => {
  for (const text of ["a    b      c  ", "        ", "tab\t x"]) await run("compress", [text]);
  for (const text of ["a\tb\r\nc", "a long line of text", ""]) await run("ln_ex", ["", text, 10]);
  for (const [double, decimals] of [
    [-4.25, 3],
    [0.5, 2],
    [1234.567, 2],
    [12, 0],
    [-0.03, 3],
  ]) {
    await run("ftoascii", ["", { double }, decimals]);
  }
  await run("dispwrap", ["One\n\ttwo and three and four and five", 2, 40, 1, 7, 20]);
  await run("dispwrap", [STORY, 2, 3, 2, 7, 30], "{Down}{PgDn}{PgDn}{Up}{PgUp}{Esc}");
  await run("dispwrap", [STORY, 12, 3, 2, 7, 30], "{PgDn}{PgDn}{PgDn}{PgDn}");
  await run("dispwrap", [STORY, 12, 40, 2, 7, 30], "{Up}");

  await run("dispwrap", [STORY, 12, 40, 2, 6, 30], "{Esc}");
});

const ORDERS = dbf(
  [
    ["ITEM", "C", 4],
    ["NAME", "C", 6],
  ],
  [" pen dee", "*ink ann", " cup eve", " mug cy"],
);

bothWays(
  "files and fields are listed, and related files are read together",
  async ({ run, remote, note }) => {
    await run("filelist", [ROOM, "*.DBF", 8, 0, ROOM]);
    await run("filelist", [ROOM, "C:\\NONE.*", 8, 0, ROOM]);
    await run("filemenu", ["C:\\*.DBF"], "{Down}{Enter}");
    await run("filemenu", ["*.DBF"], "{Esc}");
    const [orders, people] = [await run("fileopen", ["O.DBF", 2, 3]), await run("fileopen", ["P.DBF", 2, 3])];
    await run("iscache", [people]);
    await run("cacheoff", [people]);
    for (const [most, mask] of [
      [9, 0],
      [2, 0],
      [9, 0x12],
    ])
      await run("dbflist", [people, ROOM, most, mask]);
    for (const expression of ["name", "pay", "born"]) await run("ndxexprn", [people, expression, ROOM]);
    await remote.call("ndxrdex", people, "N.NDX", "name", 0n, 8);
    await remote.settle(9000);
    await run("fileclos", [people]);
    await run("fileopen", ["P.DBF", 2, 3]);
    const names = await run("ndxopen", [people, "N.NDX"]);
    await run("isuniqndx", [names]);
    for (const place of [0, 1]) await run("ndxfield", [names, place]);
    remote.set("ERRORMSG", 0);
    for (const fields of ["PAY", "ITEM", "NAME", "NAME"]) await run("dbfrelate", [orders, people, names, fields]);
    const record = (fh: number, size: number) =>
      remote.bytes(remote.word(remote.get("FN") + 126 * fh + 12), size).join();
    for (const mode of [0, 2, 2, 2, 3, 1])
      note([await run("dbfread", [orders, mode]), record(orders, 11), record(people, 23)]);
  },
  { files: { "P.DBF": PEOPLE, "O.DBF": ORDERS } },
);
