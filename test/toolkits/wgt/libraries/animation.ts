import test from "ava";
import { joinBytes, u16 } from "../../../../src/base/binary.js";
import { testNeeding } from "../../../support/needs.js";
import { blockAt, expectations, openGraphics, sample, SAMPLES, sha256 } from "../kit.js";

const chunk = (type: number, ...parts: ArrayLike<number>[]) => {
  const body = joinBytes(parts);
  return joinBytes([u16(6 + body.length, 0, type), body]);
};
const frame = (...chunks: Uint8Array[]) => chunk(0xf1fa, u16(chunks.length, 0, 0, 0, 0), ...chunks);

/** Seven video ticks a frame: colour 1 and a raw picture, then a change to one pixel. */
function fli(width: number) {
  const first = frame(chunk(11, u16(1), [1, 1, 63, 0, 21]), chunk(16, [1, 2, 3, 4]));
  const second = frame(chunk(12, u16(1, 1), [1, 1, 1, 9]));
  return joinBytes([u16(0, 0, 0xaf11, 2, width, 2, 8, 0, 7), new Uint8Array(110), first, second]);
}

test("an animation plays on either screen, ends, and starts again", async (t) => {
  const { kit, machine, picture } = await openGraphics(t, { files: { "A.FLI": fli(2) } });
  t.is(await kit.openflic("A.FLI"), kit.FLIC_OK);
  t.like(kit.flichdr, { frames: 2, width: 2, height: 2, speed: 100 });
  t.deepEqual([kit.nextframe(), picture()], [kit.FLIC_OK, ["12", "34"]]);
  t.is(machine.screen.pixel(0, 0).rgb, 0xff0055);
  t.deepEqual([kit.nextframe(), kit.nextframe(), picture()], [kit.FLIC_OK, kit.FLIC_DONE, ["12", "39"]]);
  kit.flicscreen = kit.wnewblock(0, 0, 319, 199);
  kit.flic_mode = kit.FLIC_EMS;
  t.deepEqual([kit.nextframe(), picture()], [kit.FLIC_OK, ["12", "39"]]);
  kit.copyflic();
  t.deepEqual(picture(), ["12", "34"]);
  kit.closeflic();
  t.throws(() => kit.nextframe(), { message: /no animation is open/ });
});

test("a missing, cut-off or oversized animation gives its error value", async (t) => {
  const lines: string[] = [];
  const files = { "CUT.FLI": fli(2).slice(0, -3), "BIG.FLI": fli(640) };
  const { kit } = await openGraphics(t, { files, trace: (line) => lines.push(line) });
  for (const [name, result, message] of [
    ["NONE.FLI", kit.FLIC_NOTFOUND, /does not exist/],
    ["CUT.FLI", kit.FLIC_INVALID, /is cut off/],
    ["BIG.FLI", kit.FLIC_BAD_RES, /larger than the screen/],
  ] as const) {
    await t.throwsAsync(kit.openflic(name), { message });
    t.regex(lines.findLast((line) => line.startsWith("wgt ")) ?? "", new RegExp(`\\) \\S+ ${result}\\b`));
  }
});

testNeeding(SAMPLES)("the sample animations play with their expected frames", async (t) => {
  const { kit, machine } = await openGraphics(t);
  kit.flicscreen = kit.wnewblock(0, 0, 319, 199);
  kit.wsetscreen(kit.flicscreen);
  for (const folder of ["fli", "flc"]) {
    for (const [name, expected] of expectations<{ width: number; height: number; frameIndexSha256: string[] }>(
      folder,
    )) {
      machine.files.write(name, sample(`${folder}/${name}`));
      await kit.openflic(name);
      const frames: string[] = [];
      while (kit.nextframe() === kit.FLIC_OK) {
        const block = kit.wnewblock(0, 0, expected.width - 1, expected.height - 1);
        frames.push(sha256(blockAt(machine, block).pixels));
        kit.wfreeblock(block);
      }
      t.deepEqual(frames, expected.frameIndexSha256, name);
    }
  }
});
