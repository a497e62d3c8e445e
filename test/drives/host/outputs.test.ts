// An output replaces only what the user meant it to, and inputs are looked at before they are read.
import test from "ava";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { RealmodeError } from "../../../src/base/errors.js";
import { MEGABYTE } from "../../../src/drives/limits.js";
import { launch, type LaunchOptions, run, saveSnapshot } from "../../../src/node/index.js";
import { complete } from "../../../src/node/host/output.js";
import { writeFiles } from "../../../src/node/host/writing.js";
import { runFilesFor } from "../../../src/node/launch.js";
import { REALMODE, realmode } from "../../support/command-line.js";
import { Mishap } from "../model/mishap.js";
import { archiveOf, disketteOf, folderWith, hostText } from "../support.js";
import { hostError, intercepting, type Interceptor } from "./intercept.js";

const RETURN = Uint8Array.of(0xc3);
const refusal = (message: RegExp) => ({ instanceOf: RealmodeError, message });
const listing = (folder: string) => fs.readdirSync(folder).sort();
const bytes = (text: string) => Buffer.from(text);

/** A disk that takes so many more writes. */
function fullAfter(writes: number): Interceptor {
  return (name, args, real) => {
    if (name.startsWith("write") && writes-- <= 0) throw hostError("ENOSPC");
    return real(...args);
  };
}

test("an output may name no input and no other output, however it is spelt", async (t) => {
  const folder = folderWith(t, {
    "a.zip": await archiveOf({ A: "" }),
    "a.img": disketteOf({}),
    "dir/sub/x": "",
    menu: "",
    run: "",
  });
  const at = (name: string) => `${folder}/${name}`;
  fs.symlinkSync("a.zip", at("soft"));
  fs.linkSync(at("a.img"), at("hard"));
  fs.symlinkSync("new", at("dangling"));
  fs.symlinkSync("dir/sub", at("sub"));
  const files = runFilesFor({
    target: at("a.zip"),
    drives: { a: at("a.img") },
    replay: at("run"),
    rat: at("menu"),
    save: at("saves"),
  });
  files.claim("--gif", at("new"));
  const roles = {
    "the target": ["a.zip", "soft", "dir/../a.zip", "sub/../../a.zip"],
    "drive A:": ["a.img", "hard"],
    "the file of --replay": ["run"],
    "the file of --rat": ["menu"],
    "the folder of --save": ["saves"],
    "the file of --gif": ["new", "dangling", "./new", "sub/../../new"],
  };
  for (const [role, names] of Object.entries(roles)) {
    for (const name of names)
      t.throws(() => files.claim("--serial", at(name)), refusal(new RegExp(`it is ${role};`)), name);
  }
});

test("inside a drive an output replaces only a file of its own kind", (t) => {
  const folder = folderWith(t, {
    "game.com": RETURN,
    "levels.dat": "data",
    shot: Buffer.from("\x89PNG", "latin1"),
    "old.png": "?",
    "log.txt": "?",
    "readme.txt": "from DOS\r\n",
    "saves/SCORE.TXT": "1",
  });
  const claim = (option, name: string) =>
    runFilesFor({ target: join(folder, "game.com"), save: join(folder, "saves") }).claim(option, join(folder, name));
  t.throws(() => claim("--screenshot", "levels.dat"), refusal(/another kind in the target's folder/));
  t.throws(() => claim("--screen-text", "readme.txt"), refusal(/another kind/));
  t.throws(() => claim("--snapshot", "shot"), refusal(/another kind/));
  t.throws(() => claim("--printer", "saves/SCORE.TXT"), refusal(/another kind in the folder of --save/));
  t.throws(
    () => runFilesFor({ target: folder }).claim("--screen-text", join(folder, "game.com")),
    refusal(/another kind/),
  );
  for (const [option, name] of [
    ["--screenshot", "shot"],
    ["--screenshot", "old.png"],
    ["--printer", "log.txt"],
  ]) {
    claim(option, name).close();
    t.is(hostText(folder, name), "");
  }
});

test("a file that the guest reads or writes stays the guest's, and the output lies beside", async (t) => {
  const folder = folderWith(t, { "in.txt": "the user's" });
  const outputs = ["--printer", join(folder, "in.txt"), "--screen-text", join(folder, "OUT.TXT")];
  const { status, stderr } = await realmode([
    "run",
    folder,
    "--exec",
    "COPY /B IN.TXT+IN.TXT PRN",
    "--exec",
    "ECHO guest> OUT.TXT",
    ...outputs,
  ]);
  t.is(status, 125);
  t.regex(stderr, /^realmode: .*OUT\.unsaved-1\.TXT; also, .*the guest has used it.*in\.unsaved-1\.txt\n$/);
  t.deepEqual(
    ["in.txt", "in.unsaved-1.txt", "OUT.TXT"].map((name) => hostText(folder, name)),
    ["the user's", "the user'sthe user's", "guest\r\n"],
  );
});

test("an output keeps a copy of a drive's file that it cannot tell from its own, unless they are equal", (t) => {
  const folder = folderWith(t, { "LEVELS.DAT": "levels", "main.c": "source\n", "serial.txt": "earlier" });
  const notices: string[] = [];
  const outputs = { "--printer": "LEVELS.DAT", "--screen-text": "main.c", "--serial": "serial.txt" } as const;
  for (const [option, name] of [...Object.entries(outputs), ...Object.entries(outputs)]) {
    const files = runFilesFor({ target: folder });
    files.noticed.listen((line) => notices.push(line));
    complete(files.claim(option as keyof typeof outputs, join(folder, name)), bytes("new"));
  }
  t.deepEqual(Object.fromEntries(listing(folder).map((name) => [name, hostText(folder, name)])), {
    ...{ "LEVELS.DAT": "new", "main.c": "new", "serial.txt": "new" },
    ...{ "LEVELS.replaced-1.DAT": "levels", "main.replaced-1.c": "source\n" },
  });
  t.regex(notices.join("\n"), /^--printer .*LEVELS\.replaced-1\.DAT\n--screen-text .*main\.replaced-1\.c$/);
});

test("a run can be repeated although its guest reads the last run's output", async (t) => {
  const folder = folderWith(t, { "print.txt": "same\r\n" });
  const lines = ["--exec", "TYPE PRINT.TXT", "--exec", "ECHO same>PRN"];
  t.like(await realmode(["run", folder, ...lines, "--printer", join(folder, "print.txt")]), { status: 0, stderr: "" });
  t.deepEqual(listing(folder), ["print.txt"]);
});

test.serial("in a drive's folder that may not be written, an earlier output is rewritten in place", async (t) => {
  const folder = folderWith(t, { "old.png": "old", "used.png": "old", "LEVELS.DAT": "levels" });
  const readOnly: Interceptor = (name, args, real) => {
    if ((name === "access" && args[0] === folder) || args[1] === "wx") throw hostError("EACCES");
    return real(...args);
  };
  const files = runFilesFor({ target: folder });
  files.witnesses.push((path) => path.endsWith("used.png"));
  await intercepting(readOnly, () => {
    complete(files.claim("--screenshot", join(folder, "old.png")), bytes("new"));
    t.throws(() => files.claim("--screenshot", join(folder, "used.png")).close(), refusal(/the guest has used it/));
    t.throws(() => files.claim("--serial", join(folder, "LEVELS.DAT")), refusal(/EACCES/));
  });
  t.deepEqual(
    listing(folder).map((name) => hostText(folder, name)),
    ["levels", "new", "old"],
  );
});

test("a snapshot may replace the one that was restored, but saveSnapshot no drive", async (t) => {
  const folder = folderWith(t, { "a.img": disketteOf({}) });
  const [A, snapshot] = [join(folder, "a.img"), join(folder, "saved")];
  await run({ drives: { A }, snapshot });
  const machine = await launch({ drives: { A }, restore: snapshot, snapshot });
  await t.throwsAsync(saveSnapshot(machine, A), refusal(/it is drive A:/));
  await t.notThrowsAsync(machine.close());
});

test("a new stream can be followed, and an old file stays until its successor is complete", (t) => {
  const folder = folderWith(t, { old: "old" });
  fs.chmodSync(join(folder, "old"), 0o600);
  fs.symlinkSync("old", join(folder, "link"));
  const outputs = ["new", "link"].map((name) => runFilesFor({}).claim("--serial", join(folder, name)));
  for (const output of outputs) output.write(bytes("one"));
  t.deepEqual([hostText(folder, "new"), hostText(folder, "old")], ["one", "old"]);
  for (const output of outputs) {
    output.write(bytes("two"));
    output.write(bytes("O"), 0);
    output.close();
  }
  t.deepEqual(
    [hostText(folder, "new"), hostText(folder, "old"), listing(folder)],
    ["Onetwo", "Onetwo", ["link", "new", "old"]],
  );
  t.is(fs.statSync(join(folder, "old")).mode & 0o777, 0o600);
});

test.serial("a stream that fills the disk leaves the old file, and its start beside", async (t) => {
  const folder = folderWith(t, { "log.txt": "old" });
  const output = runFilesFor({}).claim("--serial", join(folder, "log.txt"));
  output.write(bytes("start"));
  const full = fullAfter(0);
  await t.throwsAsync(
    intercepting(full, () => output.write(bytes("more"))),
    refusal(/left as it was.*kept as/),
  );
  output.close();
  t.deepEqual(
    listing(folder).map((name) => hostText(folder, name)),
    ["old", "start"],
  );
});

test("an output does not cut short the files behind the standard streams", (t) => {
  const folder = folderWith(t, { in: "input", out: "" });
  const start = (name: string) => {
    const stdio = [fs.openSync(join(folder, "in"), "r"), fs.openSync(join(folder, "out"), "a"), "pipe"] as const;
    const args = [
      REALMODE,
      "run",
      "--exec",
      "ECHO said",
      "--exec",
      "ECHO printed>PRN",
      "--printer",
      join(folder, name),
    ];
    const { status } = spawnSync(process.execPath, args, { stdio: [...stdio] });
    for (const descriptor of [stdio[0], stdio[1]]) fs.closeSync(descriptor);
    return status;
  };
  t.deepEqual([start("in"), start("out")], [125, 0]);
  t.deepEqual(
    [hostText(folder, "in"), hostText(folder, "out").trim().split("\r\n").sort()],
    ["input", ["printed", "said"]],
  );
});

test.serial("a huge file of the wrong kind is refused unread, whichever option names it", async (t) => {
  const folder = folderWith(t, {
    "film.mp4": "",
    "long.snapshot": "realmode snapshot 1 100 100\n",
    "s/.realmode-save.json": "",
    "a.img": disketteOf({}),
  });
  const [film, long, manifest] = ["film.mp4", "long.snapshot", "s/.realmode-save.json"].map((name) =>
    join(folder, name),
  );
  for (const path of [film, long, manifest]) fs.truncateSync(path, 200 * MEGABYTE);
  const cases: LaunchOptions[] = [
    ...[{ restore: film }, { restore: long }, { replay: film }, { target: film }, { drives: { D: film } }],
    ...[{ rat: film }, { cmmouse: film }, { target: join(folder, "a.img"), save: join(folder, "s") }],
  ];
  for (const options of cases) {
    let largest = 0;
    const measuring = (name, args, real) => (
      (largest = Math.max(largest, name === "read" ? args[3] : 0)),
      real(...args)
    );
    await t.throwsAsync(
      intercepting(measuring, () => launch(options)),
      { instanceOf: RealmodeError },
    );
    t.true(largest < 2 * MEGABYTE, JSON.stringify(options));
  }
});

test.serial("of a set of files none is replaced unless there is room for all", async (t) => {
  const folder = folderWith(t, { a: "old", b: "old" });
  await t.throwsAsync(
    intercepting(fullAfter(1), () => writeFiles(folder, { a: "new", b: "new" })),
    refusal(/write .*b: /),
  );
  t.deepEqual(
    listing(folder).map((name) => hostText(folder, name)),
    ["old", "old"],
  );
});

test.serial("a write that a folder's full disk cuts short fails the run, whether or not the guest looks", async (t) => {
  const machine = await launch({ target: folderWith(t), exec: "ECHO lost> A.TXT" });
  await intercepting(fullAfter(0), () => machine.waitForExit());
  await t.throwsAsync(machine.close(), refusal(/^cannot write all of .*A\.TXT: the host has no room/));
});

test.serial("a file that the host fails to open or look at is not taken for absent and emptied", async (t) => {
  for (const line of ["ECHO more>> A", "COPY A D:A", "MOVE A D:A", "COPY A+B D:A"]) {
    const folder = folderWith(t, { A: "only copy", B: "b" });
    const machine = await launch({ drives: { C: folder, D: folder } });
    for (let callsBefore = 0, hasFailed = true; hasFailed; callsBefore++) {
      const mishap = new Mishap("error", callsBefore);
      await mishap.during(() => machine.exec(line));
      t.regex(hostText(folder, "A"), /^only copy/, `${line}, after ${callsBefore} calls`);
      hasFailed = mishap.struck;
    }
    await machine.close();
  }
});
