// The globals and the state of WSPR.LIB.
import { areaShape } from "realmode/engines";
import { addressOf, array, byte, defineType, int, record, shape, variable, type Stored } from "realmode/host-calls";
import type { GlobalsOf, Wgt } from "../../context.js";
import { statePart, type StateOf } from "../../state.js";
import { block, blocks } from "../../types.js";
import { coveredFields } from "../widgets/covering.js";
import { sequenceShape } from "./sequences.js";

/** The manual numbers them from 1 to 40. */
export const SPRITE_SLOTS = 41;
const FAR_POINTER_SIZE = 4;
/** The Sprite Editor numbers its images from 0 to 2,000. */
const SPRITE_IMAGES = 2001;

/** A pointer to blocks. A TypeScript array has no address, so it is copied to where the pointer leads. */
const spriteArray = defineType({
  ...blocks,
  store(guest, at, images): void {
    if (addressOf(images) !== undefined) return blocks.store(guest, at, images);
    const own = blocks.load(guest, at);
    if (addressOf(own) !== 0) for (let index = 0; index < SPRITE_IMAGES; index++) own[index] = images[index];
  },
});

const wgtsprite = record("wgtsprite", {
  num: int,
  x: int,
  y: int,
  on: byte,
  animon: byte,
  movexon: byte,
  moveyon: byte,
});

export const spriteVariables = {
  sprites: { ...variable("The images of `spriteon` and `animate`.", spriteArray), cName: "wgt_sprites" },
  spritescreen: variable("After `initspr`: the virtual screen that holds the sprites' background.", block),
  s: variable("Each sprite's image, place and switches.", array(wgtsprite, SPRITE_SLOTS)),
  spon: variable("Not used: every sprite that is on is drawn.", int),
  spclip: variable("Not used: sprites are always clipped.", int),
};

const track = shape.nullable(sequenceShape);
const tracksShape = shape.record({ anim: track, movex: track, movey: track });
export type Track = keyof Stored<typeof tracksShape>;

export const spriteState = statePart(
  {
    spriteTracks: shape.list(tracksShape, SPRITE_SLOTS),
    /** In the order of drawing. */
    underSprites: shape.list(shape.record({ ...coveredFields, sprite: shape.integer(0, SPRITE_SLOTS - 1) })),
    /** Where the visual screen shows sprites. */
    shownSprites: shape.list(areaShape),
  },
  () => ({ spriteTracks: [], underSprites: [], shownSprites: [] }),
);
export type SpriteState = StateOf<typeof spriteState>;
export type SpriteWgt = Wgt<GlobalsOf<typeof spriteVariables>, SpriteState>;

/** A C program hands its own array over, and one in Pascal or assembly points `sprites` at its own. */
export function provideSpriteArray({ session, globals }: SpriteWgt): void {
  if (!session.scripted) return;
  const own = blocks.at?.(session.guest, session.heap.allocateFromDos(SPRITE_IMAGES * FAR_POINTER_SIZE));
  if (own) globals.sprites = own;
}
