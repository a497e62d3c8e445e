// The sprite library, SPR.H.
import { area } from "realmode/engines";
import { array, byte, char, declarations, int, record, variable } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../wgt/context.js";
import { SPRITE_SLOTS, spriteVariables, type SpriteState } from "../wgt/libraries/sprites/sprite-data.js";
import {
  drawSprites,
  eraseSprites,
  spriteBox,
  spriteRoutines,
  startSprites,
} from "../wgt/libraries/sprites/sprites.js";
import { block } from "../wgt/types.js";
import { ARRAY_LENGTH } from "./graphics.js";

const ANIMATION_STEPS = 41;
const MOVEMENT_STEPS = 15;
const [distances, delays] = [array(int, MOVEMENT_STEPS), array(byte, MOVEMENT_STEPS)];

export const sprit = record("sprit", {
  num: byte,
  x: int,
  y: int,
  ox: int,
  oy: int,
  on: byte,
  maxx: int,
  maxy: int,
  minx: int,
  miny: int,
  old: block,
  animon: char,
  anm: array(int, ANIMATION_STEPS),
  ans: array(byte, ANIMATION_STEPS),
  curan: char,
  delcnt: byte,
  movexon: char,
  mvx: distances,
  mvn: distances,
  mvxs: delays,
  curxmove: char,
  curmnx: int,
  mvxcnt: byte,
  moveyon: char,
  mvy: distances,
  mvny: distances,
  mvys: delays,
  curymove: char,
  curmny: int,
  mvycnt: byte,
});

export const sprite35Variables = {
  ...spriteVariables,
  sprites: variable(
    "The images of sprites and of scrolling objects. A C program defines it.",
    array(block, ARRAY_LENGTH),
  ),
  s: { ...variable("Each sprite's image, place and switches.", array(sprit, SPRITE_SLOTS)), linkedOnUse: true },
};

const { procedure } = declarations<Wgt<GlobalsOf<typeof sprite35Variables>, SpriteState>>();

export const sprite35Routines = {
  ...spriteRoutines,
  initspr: startSprites,

  erasespr: procedure(
    "Takes the sprites off `spritescreen`, and notes their places from `minx`, `miny` to `maxx`, `maxy`.",
    [],
    (wgt) => {
      eraseSprites(wgt, () => true);
      wgt.globals.s.forEach((sprite, number) => {
        if (!sprite.on) return;
        const { left, top, right, bottom } = spriteBox(wgt, number);
        Object.assign(sprite, { ox: left, oy: top, minx: left, miny: top, maxx: right, maxy: bottom });
      });
    },
  ),

  // The original's Breakout example widens that box to have the brick that it has rubbed out disappear.
  drawspr: procedure(
    "Animates, moves and draws the sprites, and copies each one's place and its box from `erasespr` to the visual screen.",
    [],
    (wgt) => {
      drawSprites(wgt);
      const picture = wgt.screenBitmap(wgt.globals.spritescreen);
      for (const { minx, miny, maxx, maxy } of wgt.globals.s.filter(({ on }) => on)) {
        wgt.screen(0).putPart(picture, area(minx, miny, maxx, maxy), minx, miny);
      }
    },
  ),
};
