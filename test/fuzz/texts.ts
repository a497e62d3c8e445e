// Targets that give a parser of text a mangled script.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cmMouse } from "../../src/mouse-menus/cmmouse/index.js";
import { parseOptions } from "../../src/mouse-menus/mousekb/options.js";
import { compile, readCompiled } from "../../src/mouse-menus/rat/binary.js";
import { MANIFEST_NAME, readManifest } from "../../src/node/drives/save/manifest.js";
import { launch } from "../../src/node/launch.js";
import { decodeInput } from "../../src/node/terminal/decode-input.js";
import { parseKeyScript } from "../../src/scripting/key-script.js";
import type { Dice } from "./dice.js";
import { once, RUN_ODDS } from "./files.js";
import type { Sandbox } from "./sandbox.js";

const SAVES = "test/drives/samples/cc287de";
const KEY_SCRIPT = "dir{Enter}{Alt+F}{wait 10}{until C:\\>}{move 1,2}{click 3,4}{rightclick 5,6}{{é{Ctrl+Shift+F10}\n";
const TERMINAL_INPUT = "a\x1b[A\x1b[1;5C\x1bOP\x1b[15~\x1b[<0;10;5M\x1b[<0;10;5m\x1bx\x1b[200~é\r\x1b[201~\x7f";
const MOUSEKB_OPTIONS = "/N048/e079f /H5 /V3 /A0 /L065 /M059F /Q";

const example = (name: string) => readFileSync(`examples/menus/${name}`);
const examples = once(() => ({ mnu: example("pad.mnu"), bdf: example("pad.bdf"), mmm: example("pad.mmm") }));

/** Drops, repeats and moves words and signs, which leaves more of a grammar standing than changed bytes do. */
function garble(dice: Dice, original: string | Buffer): Buffer {
  if (dice.oneIn(4)) return Buffer.from(dice.mangle(Buffer.from(original), [[0, original.length]]));
  const tokens = original.toString("latin1").match(/\w+|[^]/g) ?? [];
  for (let faults = dice.pick([1, 1, 1, 4]); faults > 0; faults--) {
    const other = dice.oneIn(4) ? String(dice.number() * dice.pick([1, -1, 1e6])) : dice.pick(tokens);
    tokens.splice(dice.below(tokens.length), dice.below(3), ...dice.times(dice.pick([0, 1, 1, 2, 300]), () => other));
  }
  return Buffer.from(tokens.join(""), "latin1");
}

export async function mangledKeys(dice: Dice): Promise<void> {
  decodeInput(garble(dice, TERMINAL_INPUT).toString("latin1"), dice.oneIn(2));
  parseKeyScript(garble(dice, KEY_SCRIPT).toString("latin1"));
}

export async function mangledRatMenu(dice: Dice): Promise<void> {
  const { mnu } = examples();
  if (dice.oneIn(10)) return void parseOptions(garble(dice, MOUSEKB_OPTIONS).toString("latin1"));
  const compiled = dice.oneIn(5) ? dice.mangle(compile(mnu, "A.MNU")) : compile(garble(dice, mnu), "A.MNU");
  readCompiled(compiled, "A.BIN");
}

/** Loading replaces all that CM Mouse has read, so the cases share a machine. */
const idleMachine = once(() => launch({ date: "1994-06-01T12:00", speed: 0.1 }));

export async function mangledCmMouseFiles(dice: Dice): Promise<void> {
  const { bdf, mmm } = examples();
  const isMenu = dice.oneIn(2);
  const files = { "CMMOUSE.BDF": isMenu ? bdf : garble(dice, bdf), "PAD.MMM": isMenu ? garble(dice, mmm) : mmm };
  const machine = await idleMachine();
  const cm = cmMouse(machine);
  await cm.load({ files });
  if (isMenu) await Promise.all([cm.run("&{popup pad}", undefined, { timeout: 200 }), machine.play("{wait 60}{Esc}")]);
}

export async function mangledSaveFolder(dice: Dice, sandbox: Sandbox): Promise<void> {
  const manifest = garble(dice, readFileSync(`${SAVES}/saves/${MANIFEST_NAME}`));
  const save = sandbox.emptyFolder("saves");
  sandbox.write(join("saves", MANIFEST_NAME), manifest);
  readManifest(save);
  if (dice.oneIn(RUN_ODDS / 4)) await sandbox.run(dice, { target: `${SAVES}/c.zip`, exec: "dir /s", save }, 30);
}
