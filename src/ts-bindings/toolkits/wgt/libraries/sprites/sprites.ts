// WSPR.LIB
import { areaAt, intersection, isEmpty, type Area } from "realmode/engines";
import { createBitmap, type Bitmap } from "realmode/formats";
import {
  addressOf,
  declarations,
  int,
  nothing,
  text,
  type GuestTask,
  type Parameter,
  type Routine,
} from "realmode/host-calls";
import { cover, uncover } from "../widgets/covering.js";
import { advanceSequence, ANIMATION, hasEnded, MOVEMENT, parseSequence } from "./sequences.js";
import { SPRITE_SLOTS, type SpriteWgt, type Track } from "./sprite-data.js";

const { routine, procedure, calling } = declarations<SpriteWgt>();

type Command<List extends readonly Parameter[]> = Routine<SpriteWgt, Readonly<List>, typeof nothing, "plain">;

const TRACKS = ["anim", "movex", "movey"] as const;
/** A program that never erases would otherwise pile backgrounds up. */
const MOST_COVERED = 2 * SPRITE_SLOTS;

const spritenum = int("spritenum");
const movement = text("movement_sequence");

function exists({ session }: SpriteWgt, number: number): boolean {
  return (number >= 0 && number < SPRITE_SLOTS) || session.fail(`there is no sprite ${number}`, false);
}

function imageOf(wgt: SpriteWgt, number: number): Bitmap {
  const { s, sprites } = wgt.globals;
  return s[number].on && addressOf(sprites) !== 0 ? wgt.bitmap(sprites[s[number].num]) : createBitmap(0, 0);
}

export function spriteBox(wgt: SpriteWgt, number: number): Area {
  const { x, y } = wgt.globals.s[number];
  const { width, height } = imageOf(wgt, number);
  return areaAt(x, y, width, height);
}

function advanceSprite({ globals, state }: SpriteWgt, number: number): void {
  const sprite = globals.s[number];
  for (const track of TRACKS) {
    const sequence = state.spriteTracks[number]?.[track];
    if (!sequence || !sprite[`${track}on`]) continue;
    const value = advanceSequence(sequence);
    if (hasEnded(sequence)) sprite[`${track}on`] = 0;
    if (value === undefined) continue;
    if (track === "anim") sprite.num = value;
    else sprite[track === "movex" ? "x" : "y"] += value;
  }
}

export function eraseSprites(wgt: SpriteWgt, isChosen: (number: number) => boolean): void {
  const { state, globals } = wgt;
  const chosen = state.underSprites.filter(({ sprite }) => isChosen(sprite));
  state.underSprites = state.underSprites.filter((covered) => !chosen.includes(covered));
  for (const covered of chosen.reverse()) uncover(wgt.screen(globals.spritescreen), covered);
}

export function drawSprites(wgt: SpriteWgt): void {
  const { globals, state } = wgt;
  if (globals.spritescreen === 0) return wgt.session.fail("initspr has not been called", undefined);
  const canvas = wgt.screen(globals.spritescreen).with({ clip: wgt.clip });
  eraseSprites(wgt, (number) => !globals.s[number].on);
  const drawn: Area[] = [];
  for (let number = 0; number < SPRITE_SLOTS; number++) {
    if (!globals.s[number].on) continue;
    advanceSprite(wgt, number);
    const box = spriteBox(wgt, number);
    const covered = cover(canvas, box);
    state.underSprites.push({ ...covered, sprite: number });
    drawn.push(covered.box);
    canvas.put(imageOf(wgt, number), box.left, box.top, 0);
  }
  state.underSprites = state.underSprites.slice(-MOST_COVERED);
  const picture = wgt.screenBitmap(globals.spritescreen);
  for (const box of [...state.shownSprites, ...drawn]) wgt.screen(0).putPart(picture, box, box.left, box.top);
  state.shownSprites = drawn;
}

function* shutDown(wgt: SpriteWgt): GuestTask {
  const { globals, state } = wgt;
  const screen = globals.spritescreen;
  globals.spritescreen = 0;
  globals.s = [];
  Object.assign(state, { spriteTracks: [], underSprites: [], shownSprites: [] });
  yield* wgt.session.heap.release(screen);
}

function setSequence(wgt: SpriteWgt, number: number, track: Track, source: string): void {
  if (!exists(wgt, number)) return;
  const sequence = parseSequence(source, track === "anim" ? ANIMATION : MOVEMENT);
  if (typeof sequence === "string") return wgt.session.fail(sequence, undefined);
  const { spriteTracks } = wgt.state;
  while (spriteTracks.length <= number) spriteTracks.push({ anim: null, movex: null, movey: null });
  spriteTracks[number][track] = sequence;
}

function switchTrack(wgt: SpriteWgt, number: number, track: Track, on: boolean): void {
  if (!exists(wgt, number)) return;
  wgt.globals.s[number][`${track}on`] = Number(on);
  const sequence = wgt.state.spriteTracks[number]?.[track];
  if (on && sequence && hasEnded(sequence)) Object.assign(sequence, { index: 0, idle: 0 });
}

const switcher = (summary: string, track: Track, on: boolean): Command<[typeof spritenum]> =>
  procedure(summary, [spritenum], (wgt, { spritenum }) => switchTrack(wgt, spritenum, track, on));

const mover = (summary: string, track: Track): Command<[typeof spritenum, typeof movement]> =>
  procedure(summary, [spritenum, movement], (wgt, { spritenum, movement_sequence }) =>
    setSequence(wgt, spritenum, track, movement_sequence),
  );

export const startSprites = calling(
  "Makes `spritescreen`, as a copy of the visual screen.",
  [],
  nothing,
  function* (wgt) {
    yield* shutDown(wgt);
    wgt.globals.spritescreen = yield* wgt.newBlock(wgt.screenBitmap(0));
    if (wgt.globals.spritescreen === 0) wgt.session.fail("there is no memory for spritescreen", undefined);
  },
);

export const spriteStartRoutines = {
  initspr: { ...startSprites, cName: "wgt_initspr" },
  // Our header's macro finds the array `sprites` in any scope. With the original header, the linker finds a global one.
  wgt_initspr_linked: {
    ...startSprites,
    hidden: true,
    cName: "initspr",
    macro: "(wgt_sprites = sprites, wgt_initspr())",
    handsOver: { sprites: "sprites" },
  },
  deinitspr: calling("Forgets all sprites and frees `spritescreen`.", [], nothing, shutDown),
};

export const spriteRoutines = {
  spriteon: procedure(
    "Turns sprite 1 to 40 on, with an image of the array `sprites`.",
    [spritenum, int("xcoord"), int("ycoord"), int("arrnumber")],
    (wgt, { spritenum, xcoord: x, ycoord: y, arrnumber: num }) =>
      exists(wgt, spritenum) && Object.assign(wgt.globals.s[spritenum], { on: 1, x, y, num }),
  ),

  spriteoff: procedure("Turns a sprite off. The next `drawspr` shows that.", [spritenum], (wgt, { spritenum }) => {
    if (exists(wgt, spritenum)) wgt.globals.s[spritenum].on = 0;
  }),

  drawspr: procedure(
    "Animates and moves the sprites, draws them on `spritescreen`, and copies what changed to the visual screen.",
    [],
    drawSprites,
  ),

  erasespr: procedure("Takes the sprites off `spritescreen`.", [], (wgt) => eraseSprites(wgt, () => true)),

  overlap: routine(
    "Gives 1 if two sprites are on and their rectangles share a pixel.",
    [int("spritenum_1"), int("spritenum_2")],
    int,
    (wgt, { spritenum_1, spritenum_2 }) =>
      Number(!isEmpty(intersection(spriteBox(wgt, spritenum_1), spriteBox(wgt, spritenum_2)))),
  ),

  animate: procedure(
    "Sets up to 40 sets of `(image,delay)`. A final `R` repeats them.",
    [spritenum, text("animation_sequence")],
    (wgt, { spritenum, animation_sequence }) => setSequence(wgt, spritenum, "anim", animation_sequence),
  ),
  animon: switcher("Starts or resumes a sprite's animation.", "anim", true),
  animoff: switcher("Freezes a sprite's animation.", "anim", false),
  movex: mover("Sets up to 15 sets of `(distance,times,delay)` across. A final `R` repeats them.", "movex"),
  movexon: switcher("Starts or resumes a sprite's movement across.", "movex", true),
  movexoff: switcher("Freezes a sprite's movement across.", "movex", false),
  movey: mover("Sets up to 15 sets of `(distance,times,delay)` down. A final `R` repeats them.", "movey"),
  moveyon: switcher("Starts or resumes a sprite's movement down.", "movey", true),
  moveyoff: switcher("Freezes a sprite's movement down.", "movey", false),
};
