import test from "ava";
import { pcOf } from "../../src/scripting/machine.js";
import { launch } from "../../src/node/launch.js";
import { KeyTranslator } from "../../src/web/worker/key-translator.js";

/** Events such as "+ShiftLeft=Shift", "-ShiftLeft=Shift" or, for both, "KeyA=a". Gives what DOS read. */
async function typed(events: string[], { capsLock = false, altGraph = false } = {}): Promise<string> {
  const machine = await launch({ prompt: true });
  const translator = new KeyTranslator();
  await machine.waitForIdle();
  for (const event of events) {
    const [, sign, code, key] = /^([+-]?)(\w+)=(.+)$/.exec(event);
    for (const down of sign ? [sign === "+"] : [true, false]) {
      for (const change of translator.translate({ code, key, down, capsLock, altGraph })) {
        pcOf(machine).input.send({ type: "key", ...change });
      }
    }
  }
  await machine.runFor(200);
  await machine.close();
  return machine.screen.text().split("C:\\>")[1];
}

const shifted = (...events: string[]) => ["+ShiftLeft=Shift", ...events, "-ShiftLeft=Shift"];

test("a German keyboard types what is on its keys", async (t) => {
  t.is(await typed(["KeyY=z", ...shifted("Digit7=/", "Period=:", "KeyZ=Y"), "BracketRight=+", "Quote=ä"]), "z/:Y+ä");
  const withAltGr = ["+ControlLeft=Control", "+AltRight=AltGraph", "Minus=\\", "KeyQ=@"];
  t.is(await typed(withAltGr, { altGraph: true }), "\\@");
});

test("a French keyboard types digits with Shift", async (t) => {
  t.is(await typed(["KeyQ=a", "Digit1=&", ...shifted("Digit1=1")]), "a&1");
});

test("Caps Lock and Num Lock follow the host's", async (t) => {
  t.is(await typed(["KeyA=A", "Digit1=1", ...shifted("KeyB=b")], { capsLock: true }), "A1b");
  t.is(await typed(["Numpad1=1", "Numpad4=4", "Numpad4=ArrowLeft", "Numpad7=7"]), "17");
});

test("a letter that DOS lacks falls back on the key's place", async (t) => {
  t.is(await typed(["KeyW=ц"]), "w");
});
