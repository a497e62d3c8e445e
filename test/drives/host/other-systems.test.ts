// Host folders under the rules of Windows and macOS.
import ava from "ava";
import fs from "node:fs";
import { join } from "node:path";
import { Attribute } from "../../../src/drives/drive.js";
import { mountPath } from "../../../src/node/drives/mount.js";
import { HostDrive } from "../../../src/node/host/folder/host-drive.js";
import { launch } from "../../../src/node/launch.js";
import { archiveOf, blankDiskette, contents, folderWith, get, hostText, put } from "../support.js";
import { MacOs, Windows } from "./stand-ins.js";

// The stand-ins are made of a file system that minds case and takes any name.
const test = process.platform === "linux" ? ava.serial : ava.skip;
const listing = (folder: string) => fs.readdirSync(folder).sort();

test("a name that Windows reserves gets another there, and comes back as it was on any host", async (t) => {
  const folder = folderWith(t);
  const files = { "COM5.TXT": "1", CONIN$: "2", "LPT9/": "", "LPT9/NUL.C": "3", COM10: "4" };
  await new Windows(folder).during(() => {
    const drive = new HostDrive(folder);
    for (const [path, text] of Object.entries(files)) if (text) put(drive, path, text);
    drive.create(["A"], 0, 0).close();
    drive.rename(["A"], ["LPT4.A"]);
    t.deepEqual(contents(new HostDrive(folder)), { ...files, "LPT4.A": "" });
  });
  t.deepEqual(listing(folder), [
    "COM10",
    "COM5 (DOS name).TXT",
    "CONIN$ (DOS name)",
    "LPT4 (DOS name).A",
    "LPT9 (DOS name)",
  ]);
  t.deepEqual(contents(new HostDrive(folder)), { ...files, "LPT4.A": "" });
});

test("on Windows, names with trailing dots and blanks, device names and long paths are reached", async (t) => {
  const deep = Array(4)
    .fill("a folder with a long name ".repeat(3) + "x")
    .join("/");
  const folder = folderWith(t, { notes: "1", "notes.": "2", "notes ": "3", "aux.c": "4", [`${deep}/file`]: "5" });
  const file = `${"AFOLDE~1/".repeat(4)}FILE`;
  await new Windows(folder).during(() => {
    const drive = new HostDrive(folder);
    t.like(contents(drive), { NOTES: "1", "NOTES~1": "3", "NOTES~2": "2", "AUX~1.C": "4", [file]: "5" });
    for (const path of ["NOTES~2", "AUX~1.C", file]) put(drive, path, "new");
    drive.remove(["NOTES~1"]);
  });
  t.deepEqual(
    ["notes", "notes.", "aux.c", `${deep}/file`].map((path) => hostText(folder, path)),
    ["1", "new", "new", "new"],
  );
  t.false(listing(folder).includes("notes "));
});

test("a short name that NTFS has given to another file is still free for the guest", async (t) => {
  const folder = folderWith(t, { "long name.txt": "the user's" });
  const windows = new Windows(folder);
  windows.aliases.set("long name.txt", "LONGNA~2.TXT");
  await windows.during(() => {
    put(new HostDrive(folder), "LONGNA~2.TXT", "the guest's");
    t.deepEqual(contents(new HostDrive(folder)), { "LONGNA~1.TXT": "the user's", "LONGNA~2.TXT": "the guest's" });
  });
});

test("on Windows a file that is deleted while open frees its name and its directory at once", async (t) => {
  const folder = folderWith(t, { "dir/temp": "old" });
  await new Windows(folder).during(() => {
    const drive = new HostDrive(folder);
    const file = drive.open(["DIR", "TEMP"], false);
    drive.remove(["DIR", "TEMP"]);
    drive.create(["DIR", "TEMP"], 0, 0).close();
    drive.remove(["DIR", "TEMP"]);
    drive.removeDirectory(["DIR"]);
    t.deepEqual([file.read(0, new Uint8Array(9)), contents(drive)], [3, {}]);
    file.close();
  });
  t.deepEqual(listing(folder), []);
});

test("on Windows a file that the guest has open is rewritten, not renamed over", async (t) => {
  const folder = folderWith(t, { a: "old" });
  await new Windows(folder).during(() => {
    const drive = new HostDrive(folder);
    const file = drive.open(["A"], false);
    put(drive, "A", "longer");
    t.is(file.size, 6);
    file.close();
  });
});

test("on Windows an image that another program holds is waited for, and then kept beside", async (t) => {
  const folder = folderWith(t, { "a.img": blankDiskette(360) });
  const windows = new Windows(folder);
  const write = async (name: string, timesHeld: number) => {
    const mount = await mountPath(join(folder, "a.img"), { write: true });
    put(mount.drive, name, "");
    windows.held.set("a.img", timesHeld);
    return windows.during(mount.finish);
  };
  await write("FIRST", 2);
  await t.throwsAsync(write("SECOND", Infinity), { message: /left as it was: EBUSY.*kept as .*a\.unsaved-1\.img$/ });
  t.deepEqual(contents((await mountPath(join(folder, "a.img"))).drive), { FIRST: "" });
  t.deepEqual(contents((await mountPath(join(folder, "a.unsaved-1.img"))).drive), { FIRST: "", SECOND: "" });
});

for (const System of [Windows, MacOs]) {
  test(`on ${System.name}, DOS names that the host takes for one stay two files`, async (t) => {
    const folder = folderWith(t, {
      "readme.txt": "old",
      ["È".normalize(System === MacOs ? "NFD" : "NFC")]: "the user's",
    });
    const files = { σσ: "1", σΣ: "2", ΣΣ: "3", è: "4", "README.TXT": "new" };
    await new System(folder).during(() => {
      const drive = new HostDrive(folder);
      for (const [path, text] of Object.entries(files)) put(drive, path, text);
      t.deepEqual(contents(new HostDrive(folder)), { ...files, "_~1": "the user's" });
    });
    t.is(hostText(folder, "readme.txt"), "new");
  });

  test(`on ${System.name}, --save keeps odd names and replaces read-only files`, async (t) => {
    const folder = folderWith(t, { "a.zip": await archiveOf({ A: "" }), "saves/.DS_Store": "", "saves/._A": "" });
    const mount = () => mountPath(join(folder, "a.zip"), { save: join(folder, "saves") });
    const names = ["A", "COM5.TXT", "AUX", "MY GAME.SAV", "CAFÉ", "σ", "Σ"];
    await new System(folder).during(async () => {
      for (const round of ["first", "second"]) {
        const { drive, finish } = await mount();
        for (const name of names) {
          if (drive.stat([name])) drive.setAttributes([name], 0);
          put(drive, name, round + name);
          drive.setAttributes([name], Attribute.ReadOnly);
        }
        finish();
        t.deepEqual(contents((await mount()).drive), contents(drive));
      }
    });
  });

  test(`on ${System.name}, an output is known for an input or another output in any case`, async (t) => {
    const folder = folderWith(t, { "café.zip": await archiveOf({ A: "" }) });
    const target = join(folder, "café.zip");
    if (System === MacOs) fs.renameSync(target, target.normalize("NFD"));
    await new System(folder).during(async () => {
      await t.throwsAsync(launch({ target, snapshot: join(folder, "CAFÉ.ZIP") }), { message: /it is the target/ });
      const outputs = { snapshot: join(folder, "out"), gif: join(folder, "OUT") };
      await t.throwsAsync(launch(outputs), { message: /it is the file of --snapshot/ });
    });
  });
}

test("a name that macOS lists decomposed is the file that the guest made", async (t) => {
  const folder = folderWith(t);
  await new MacOs(folder).during(() => {
    const drive = new HostDrive(folder);
    put(drive, "AÑO/CAFÉ", "text");
    drive.setAttributes(["AÑO", "CAFÉ"], Attribute.Hidden);
    t.deepEqual(Object.keys(contents(drive)), ["AÑO/", "AÑO/CAFÉ"]);
    t.is(drive.stat(["AÑO", "CAFÉ"])?.attributes, Attribute.Hidden);
    t.is(get(new HostDrive(folder), "AÑO/CAFÉ"), "text");
  });
  t.deepEqual(listing(folder), ["AÑO".normalize("NFD")]);
});
