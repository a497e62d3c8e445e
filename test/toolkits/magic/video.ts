import test from "ava";
import { pcOf } from "../../support/guest.js";
import { extentOf } from "../../support/pixels.js";
import { open, pitchesOf, shown } from "./kit.js";

test("each card's graphics have Borland's size, colours, driver and mode", async (t) => {
  const { kit, machine } = await open(t);
  const cards = {
    CGAVideo: [320, 200, 4, 1, 0],
    EGAVideo: [640, 350, 16, 3, 1],
    VGAVideo: [640, 480, 16, 9, 2],
    HercVideo: [720, 348, 2, 7, 0],
    BestVideo: [640, 480, 16, 9, 2],
  };
  for (const [name, facts] of Object.entries(cards)) {
    kit[name as keyof typeof cards]();
    t.deepEqual([kit.GetMaxX() + 1, kit.GetMaxY() + 1, kit.GetMaxColor() + 1, kit.Gd, kit.Gm], facts, name);
    const { width, height } = machine.screen.mode;
    kit.PutPixel(width - 1, height - 1, kit.GetMaxColor());
    t.deepEqual([width, height, machine.screen.pixel(width - 1, height - 1).rgb > 0], [facts[0], facts[1], true], name);
    kit.TextVideo();
    t.like(machine.screen.mode, { kind: "text", number: 3, columns: 80 });
  }
});

test("a Hercules card has its own graphics only, and boxes in monochrome text", async (t) => {
  const { kit, machine } = await open(t, { video: "hercules" });
  kit.VGAVideo();
  t.deepEqual([kit.Problem, machine.screen.mode.kind], [true, "text"]);
  kit.BestVideo();
  t.deepEqual([kit.Problem, kit.Gd, machine.screen.mode.width, machine.screen.mode.height], [false, 7, 720, 348]);
  kit.TextVideo();
  kit.sent = ["Mono"];
  kit.Pop(1, 1);
  t.deepEqual([shown(machine)[1], machine.screen.cell(2, 1).attribute], ["║ Mono ║", 0x07]);
});

test("XClear leaves MainBack, and CleanUp a plain text screen with nothing to restore", async (t) => {
  const { kit, machine } = await open(t);
  kit.MainBack = kit.Red;
  kit.WriteText("Old");
  kit.XClear();
  kit.WriteText("N");
  t.deepEqual([shown(machine), machine.screen.cell(0, 0).attribute], [["N"], 0x47]);
  t.is(machine.screen.cell(79, 24).background, 4);
  kit.Pop(1, 1);
  kit.EGAVideo();
  kit.XClear();
  t.deepEqual([extentOf(machine, 4), extentOf(machine, 0)], [[0, 0, 639, 349], []]);
  kit.CleanUp();
  kit.Restore();
  t.deepEqual([shown(machine), machine.screen.cell(79, 24).attribute, kit.TextAttr], [[""], 0x07, 0x07]);
});

test("the cursor is big even after graphics, little, or hidden until it moves", async (t) => {
  const { kit, machine } = await open(t);
  const { videoBios } = pcOf(machine);
  kit.BigCursor();
  t.is(videoBios.cursorShape, 0x0007);
  kit.CGAVideo();
  kit.TextVideo();
  t.is(videoBios.cursorShape, 0x0007);
  kit.LittleCursor();
  t.is(videoBios.cursorShape, 0x0607);
  kit.HideCursor();
  t.falsy(machine.screen.cursor);
  kit.GotoXY(3, 2);
  t.deepEqual(machine.screen.cursor, { x: 2, y: 1 });
  kit.WriteText("x");
  kit.ClrScr();
  t.deepEqual([shown(machine), machine.screen.cursor], [[""], { x: 0, y: 0 }]);
});

test("the four stroked fonts differ, and each has every character of ASCII", async (t) => {
  const { kit, machine } = await open(t);
  const pictures = new Set<string>();
  kit.VGAVideo();
  for (const [index, link] of [kit.Triplex, kit.Small, kit.SansSerif, kit.Gothic].entries()) {
    link();
    kit.SetTextStyle(index + 1, kit.HorizDir, 4);
    for (let code = 33; code < 127; code++) {
      const [x, y] = [(code % 16) * 40, (code >> 4) * 50];
      kit.OutTextXY(x, y, String.fromCharCode(code));
      const image = new Uint8Array(kit.ImageSize(x, y, x + 31, y + kit.TextHeight("") - 1));
      kit.GetImage(x, y, x + 31, y + kit.TextHeight("") - 1, image);
      t.true(image.subarray(4).some(Boolean), `font ${index + 1}, character ${code}`);
    }
    pictures.add(Buffer.from(pcOf(machine).video.render().pixels).toString("latin1"));
    kit.ClearDevice();
  }
  t.deepEqual([pictures.size, kit.GraphResult()], [4, 0]);
});

test("the sounds rise, fall and end, and are silent without MusicOn", async (t) => {
  const { kit, machine } = await open(t);
  const up = await pitchesOf(machine, kit.SoundUp);
  const down = await pitchesOf(machine, kit.SoundDown);
  const click = await pitchesOf(machine, kit.Pink);
  t.true(up[up.length - 1] > 2 * up[0] && down[0] > 2 * down[down.length - 1]);
  t.true(click.length > 0 && click.length < 4);
  t.true((await pitchesOf(machine, kit.Twinkle)).length > 10);
  t.deepEqual(await pitchesOf(machine, () => machine.runFor(50)), []);
  kit.MusicOn = false;
  for (const sound of [kit.SoundUp, kit.SoundDown, kit.Pink, kit.Twinkle]) {
    t.deepEqual(await pitchesOf(machine, sound), []);
  }
});
