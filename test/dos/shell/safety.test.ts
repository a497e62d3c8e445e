// No command of the shell costs a file that it was not asked to give up. The rules are those of MS-DOS 4.0's COPY.
import test, { type ExecutionContext } from "ava";
import fs from "node:fs";
import { join } from "node:path";
import { openImage } from "../../../src/loader/medium.js";
import { blankDiskette, folderWith, hostText, put } from "../../drives/support.js";
import { launch, pcOf } from "../../support/guest.js";

/** Prints "x" without looking at the result, and exits with 0. */
const CARELESS = Uint8Array.of(0xb4, 0x02, 0xb2, 0x78, 0xcd, 0x21, 0xb8, 0x00, 0x4c, 0xcd, 0x21);
const EVERY_BYTE = Uint8Array.from({ length: 5000 }, (_, index) => index);

async function withAliases(t: ExecutionContext) {
  const folder = folderWith(t, { "notes.txt": "only", "more.txt": "+more" });
  fs.symlinkSync("notes.txt", join(folder, "soft.txt"));
  fs.linkSync(join(folder, "notes.txt"), join(folder, "hard.txt"));
  fs.symlinkSync(".", join(folder, "here"));
  return { folder, machine: await launch({ drives: { C: folder, D: folder } }) };
}

/** A: has one file, KEPT, and no room. */
async function withFullDiskette(t: ExecutionContext) {
  const bytes = blankDiskette();
  const { drive } = openImage(bytes, "full");
  put(drive, "KEPT", "kept\x1atail");
  const { freeClusters, sectorsPerCluster, bytesPerSector } = drive.space();
  put(drive, "FILLER", "x".repeat(freeClusters * sectorsPerCluster * bytesPerSector));
  const A = join(folderWith(t, { "full.img": bytes }), "full.img");
  return launch({ drives: { A, C: { TEXT: "line\r\n".repeat(500), "CARELESS.COM": CARELESS } } });
}

test("a file is not copied or moved onto itself under another name", async (t) => {
  const { folder, machine } = await withAliases(t);
  for (const target of ["d:notes.txt", "soft.txt", "d:hard.txt"]) {
    for (const line of [`copy notes.txt ${target}`, `copy more.txt+notes.txt ${target}`, `move notes.txt ${target}`]) {
      t.is((await machine.exec(line)).exitCode, 1, line);
    }
    t.regex((await machine.exec(`xcopy notes.txt ${target}`)).stderr, /onto itself/);
    t.regex((await machine.exec(`sort < notes.txt > ${target}`)).stderr, /would be lost/);
  }
  for (const line of ["copy n*.* d:", "xcopy n*.* d:\\", "move notes.txt d:\\", "move soft.txt notes.txt"]) {
    t.is((await machine.exec(line)).exitCode, 1, line);
  }
  t.is(hostText(folder, "notes.txt"), "only");
  await machine.close();
});

test("a file can be added to under another name, and to itself", async (t) => {
  const { folder, machine } = await withAliases(t);
  await machine.exec("copy /b notes.txt+more.txt d:soft.txt");
  await machine.exec("type notes.txt >> d:notes.txt");
  t.is(hostText(folder, "notes.txt"), "only+moreonly+more");
  await machine.close();
});

test("a device gets every byte with /B and from MOVE, and otherwise the text up to the first Ctrl-Z", async (t) => {
  const whole = [...EVERY_BYTE];
  const lines = {
    "copy /b data prn": whole,
    "copy data prn /b": whole,
    "copy data /b lpt1:": whole,
    "copy /b data+data prn": [...whole, ...whole],
    "copy data prn": whole.slice(0, 0x1a),
    "copy data /b prn /a": whole.slice(0, 0x1a),
    "move data prn": whole,
  };
  const machine = await launch({ drives: { C: { DATA: EVERY_BYTE } } });
  const printed: number[] = [];
  pcOf(machine).chipset.printer.sent.listen((byte) => printed.push(byte));
  for (const [line, expected] of Object.entries(lines)) {
    await machine.exec(line);
    t.deepEqual(printed.splice(0), expected, line);
  }
});

test("a full disk is reported once, whoever wrote to it", async (t) => {
  const machine = await withFullDiskette(t);
  const commands = ["echo a", "dir", "set", "type text", "sort text", 'find "l" text', "more text", "careless"];
  const others = ["type text | sort", "for %f in (1 2) do echo %f", "command /c ver"];
  const copies = ["copy text a:", "copy text+text a:out", "xcopy text a:\\", "move text a:\\"];
  for (const line of [...[...commands, ...others].map((line) => `${line} >> a:out`), ...copies]) {
    const { stderr, exitCode } = await machine.exec(line);
    t.deepEqual([stderr, exitCode > 0], ["Insufficient disk space\r\n", true], line);
  }
  t.deepEqual(machine.files.list("A:"), ["KEPT", "FILLER"]);
  t.true(machine.files.exists("text"));
});

test("a pipe whose file does not fit goes no further", async (t) => {
  const machine = await withFullDiskette(t);
  await machine.exec("set temp=a:\\");
  for (const line of ["type text | sort > text", "careless | sort > text"]) {
    t.like(await machine.exec(line), { exitCode: 1, stderr: "Intermediate file error during pipe\r\n" });
  }
  t.is(machine.files.read("text").length, 3000);
  t.deepEqual(machine.files.list("A:"), ["KEPT", "FILLER"]);
});

test("a file that cannot be added to or replaced stays as it was", async (t) => {
  const machine = await withFullDiskette(t);
  for (const line of [
    "copy a:kept+text a:kept",
    "copy /b a:kept+text a:kept",
    "copy text a:kept",
    "move text a:kept",
  ]) {
    t.is((await machine.exec(line)).exitCode, 1);
    t.is(machine.files.readText("a:kept"), "kept\x1atail");
  }
});

test("COPY CON can be saved while it waits, and Ctrl-C leaves its target alone", async (t) => {
  const first = await launch({ drives: { C: { OLD: "old\r\n" } }, prompt: true });
  await first.keyboard.type("copy con old\rlost\r\x03");
  await first.keyboard.type("copy old+con old\rone\rtw");
  await first.waitForText("tw");
  const second = await launch({ restore: await first.snapshot() });
  await second.keyboard.type("o\r\x1a\r");
  await second.waitForText("1 file(s) copied");
  t.is(second.files.readText("old"), "old\r\none\r\ntwo\r\n\x1a");
});

test("GOTO follows a batch file that is rewritten as it runs, even to the same size and time", async (t) => {
  // The second version has a new, earlier label of the same name, and the old one stays where it was.
  const version = (label: string) =>
    ["@echo off", "goto start", label, "echo new", "goto end", ":start", "goto again", ":again"]
      .concat("if exist done goto end", "rem > done", "%1 %2 %3 %4 %5", "goto again", ":end", "")
      .join("\r\n");
  const files = {
    "T.BAT": version(":other"),
    "NEW.BAT": version(":again"),
    "SWAP.BAT": "@del t.bat\r\n@ren new.bat t.bat",
  };
  for (const rewrite of ["copy new.bat t.bat", "call swap"]) {
    const folder = folderWith(t, files);
    for (const name of Object.keys(files)) fs.utimesSync(join(folder, name), 1e9, 1e9);
    for (const C of [files, folder]) {
      const machine = await launch({ drives: { C } });
      t.regex((await machine.exec(`t ${rewrite}`)).stdout, /new\r\n$/, rewrite);
      await machine.close();
    }
  }
});
