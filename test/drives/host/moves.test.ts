// A file that the guest moves from one drive to another survives, whatever becomes of the two.
import test, { type ExecutionContext } from "ava";
import fs from "node:fs";
import { join } from "node:path";
import { mountPath } from "../../../src/node/drives/mount.js";
import { launch, run } from "../../../src/node/index.js";
import { Mishap } from "../model/mishap.js";
import { archiveOf, contents, disketteOf, folderWith, hostText } from "../support.js";

const LETTER = "the only copy";
const onImage = async (path: string) => contents((await mountPath(path)).drive);

async function media(t: ExecutionContext) {
  const folder = folderWith(t, {
    "docs/letter": LETTER,
    "a.img": disketteOf({ LETTER }),
    "b.img": disketteOf({ OTHER: "other" }),
    "c.zip": await archiveOf({ KNOWN: "known" }),
  });
  const [docs, A, B, C] = ["docs", "a.img", "b.img", "c.zip"].map((name) => join(folder, name));
  return { folder, docs, A, B, C };
}

test("a file that is moved to a drive whose changes are dropped is kept by its old drive", async (t) => {
  const { folder, docs, A, B, C } = await media(t);
  await t.throwsAsync(run({ drives: { B, D: docs }, exec: ["REN D:LETTER SENT", "MOVE D:SENT B:"] }), {
    message: `SENT went from ${docs} to ${B}, which is not stored; see ${join(docs, "unsaved-1")}`,
  });
  t.is(hostText(docs, "unsaved-1", "SENT"), LETTER);
  await t.throwsAsync(run({ drives: { A, C }, write: true, exec: ["COPY A:LETTER C:", "DEL A:LETTER"] }));
  t.deepEqual([hostText(folder, "a.unsaved-1", "LETTER"), await onImage(A)], [LETTER, {}]);
});

test("what is no move, or is kept some other way, is no failure", async (t) => {
  const { folder, docs, C } = await media(t);
  fs.writeFileSync(join(docs, "known"), "known");
  const drives = { C, D: docs, E: {} };
  await run({ drives, exec: ["ECHO new> D:TEMP", "MOVE D:TEMP C:", "DEL D:KNOWN", "COPY D:LETTER C:"] });
  await run({ drives, exec: "MOVE D:LETTER C:", snapshot: join(folder, "snapshot") });
  await run({ drives: { C, D: docs }, restore: join(folder, "snapshot"), save: join(folder, "saves") });
  t.deepEqual([fs.readdirSync(docs), hostText(folder, "saves", "LETTER")], [[], LETTER]);
});

test.serial("two images that trade files lose neither, wherever the host fails", async (t) => {
  for (const kind of ["kill", "full disk"] as const) {
    for (let callsBefore = 0, hasFailed = true; hasFailed; callsBefore++) {
      const { folder, A, B } = await media(t);
      const machine = await launch({ drives: { A, B }, write: true });
      for (const line of ["MOVE A:LETTER B:", "MOVE B:OTHER A:"]) await machine.exec(line);
      const mishap = new Mishap(kind, callsBefore);
      await mishap.during(() => machine.close()).catch(() => t.true(mishap.struck));
      hasFailed = mishap.struck;

      const places = fs.readdirSync(folder).filter((name) => /^[ab]\./.test(name));
      const texts = await Promise.all(places.map(async (name) => Object.values(await onImage(join(folder, name)))));
      t.deepEqual([...new Set(texts.flat())].sort(), ["other", LETTER], `${kind} after ${callsBefore} calls`);
      if (!hasFailed) t.deepEqual(texts, [["other"], [LETTER]]);
    }
  }
});
