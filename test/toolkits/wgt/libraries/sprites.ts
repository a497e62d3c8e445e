import test, { type ExecutionContext } from "ava";
import { blockAt, openGraphics } from "../kit.js";

/** The background is a row of colour 7. */
async function openStage(t: ExecutionContext) {
  const graphics = await openGraphics(t);
  const { kit, block } = graphics;
  kit.sprites = [0, block("1.1"), block("22", "22")];
  kit.wsetcolor(7);
  kit.whline(0, 5, 0);
  kit.initspr();
  const step = () => (kit.erasespr(), kit.drawspr());
  /** A field of sprite 1 after each of some frames. */
  const follow = (field: "x" | "y" | "num", length: number) => Array.from({ length }, () => (step(), kit.s[1][field]));
  return { ...graphics, step, follow };
}

test("sprites are drawn over a background that comes back", async (t) => {
  const { kit, machine, picture, step } = await openStage(t);
  kit.spriteon(1, 1, 0, 1);
  kit.spriteon(40, 3, 0, 2);
  kit.drawspr();
  t.deepEqual(picture(), ["717227", "...22"]);
  t.is(kit.overlap(1, 40), 1);
  kit.erasespr();
  t.deepEqual([...blockAt(machine, kit.spritescreen).pixels.slice(0, 7)], [7, 7, 7, 7, 7, 7, 0]);
  t.deepEqual(picture(), ["717227", "...22"], "the visual screen keeps them");
  kit.s[40].x = 4;
  kit.drawspr();
  t.deepEqual([picture(), kit.overlap(1, 40)], [["717122", "....22"], 0]);
  kit.spriteoff(40);
  kit.drawspr();
  t.deepEqual(picture(), ["717177"]);
  kit.s[1].x = -2;
  step();
  t.deepEqual(picture(), ["177777"]);
  t.throws(() => kit.spriteon(41, 0, 0, 1), { message: /there is no sprite 41/ });
  const screen = kit.spritescreen;
  kit.deinitspr();
  t.deepEqual([kit.s[1].on, kit.wnewblock(0, 0, 319, 199)], [0, screen]);
});

test("an animation shows each image for its delay, freezes, and repeats with R", async (t) => {
  const { kit, follow, picture } = await openStage(t);
  kit.spriteon(1, 0, 0, 2);
  kit.animate(1, "(1,0)(2,1)R");
  t.deepEqual(follow("num", 2), [2, 2]);
  kit.animon(1);
  t.deepEqual(follow("num", 7), [1, 2, 2, 1, 2, 2, 1]);
  t.deepEqual(picture(), ["171777"]);
  kit.animoff(1);
  t.deepEqual(follow("num", 2), [1, 1]);
  kit.animon(1);
  t.deepEqual(follow("num", 3), [2, 2, 1]);
  kit.animate(1, "(1,0)(2,0)");
  t.deepEqual(follow("num", 4), [1, 2, 2, 2]);
  t.throws(() => kit.animate(1, "(1,0)(2"), { message: /set 2 is not of the form \(image,delay\)/ });
  t.throws(() => kit.animate(1, "(1,0)".repeat(41)), { message: /41 sets, and the most is 40/ });
});

test("movement strings step across and down", async (t) => {
  const { kit, follow } = await openStage(t);
  kit.spriteon(1, 0, 0, 1);
  for (const [field, set, on, off] of [
    ["x", kit.movex, kit.movexon, kit.movexoff],
    ["y", kit.movey, kit.moveyon, kit.moveyoff],
  ] as const) {
    set(1, "(5,2,1)(-10,1,0)R");
    on(1);
    t.deepEqual(follow(field, 6), [5, 5, 10, 10, 0, 5]);
    off(1);
    t.deepEqual(follow(field, 3), [5, 5, 5]);
    set(1, "(1,2,0)");
    on(1);
    t.deepEqual(follow(field, 4), [6, 7, 7, 7]);
  }
  t.like(kit.s[1], { x: 7, y: 7 });
});
