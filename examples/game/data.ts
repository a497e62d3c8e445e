// Makes the game's pictures, maps and sounds, and packs them into the data library GAME.DAT.
import type { Machine } from "realmode";
import { open, type Wgt } from "realmode/toolkits/wgt";
import { drawBackdrop, drawSheet, PALETTE } from "./art.js";
import { effect, tune } from "./sounds.js";

const LEVEL = `
................................................................................
................................................................................
................................................................................
..................................................*.*...........................
..........................*.*....................+++++..........................
.........................+++++..................................*...............
...........*.*...............................++................+++..............
..........+++++......++..............*......................................|...
..........................................................++............*..===..
.@.....*........s.......*.....s...........*.....s......*..........s......==###..
==================..===============...=================..================#####==
##################..###############...#################..#######################`;

/** In the order of the sheet. Type 1 is solid, and type 2 is the goal. */
const TILES = ".=#+|";
const TILE_TYPES = [0, 1, 1, 1, 2];
/** The first picture of the robot, a slime and a gem. */
const PICTURES: Record<string, number | undefined> = { "@": 5, s: 7, "*": 9 };
const TILE_SIZE = 16;
/** The backdrop is cut into 5 by 3 tiles, and shown three times over. */
const BACKDROP = { across: 5, down: 3, repeats: 3 };

async function savePicture(wgt: Wgt, name: string, draw: (wgt: Wgt) => void): Promise<void> {
  const page = wgt.wnewblock(0, 0, 319, 199);
  wgt.wsetscreen(page);
  wgt.wcls(0);
  draw(wgt);
  wgt.wnormscreen();
  await wgt.wsavepcx256(name, page, PALETTE);
  wgt.wfreeblock(page);
}

async function saveMaps(wgt: Wgt): Promise<void> {
  const rows = LEVEL.trim().split("\n");
  const cells = rows.flatMap((row, y) => [...row].map((mark, x) => ({ mark, x, y })));
  const objects = cells
    .flatMap(({ mark, x, y }) => {
      const num = PICTURES[mark];
      return num === undefined ? [] : [{ on: 1, x: x * TILE_SIZE, y: y * TILE_SIZE, num }];
    })
    .sort((one, other) => one.num - other.num);
  const tiles = Uint8Array.from(cells, ({ mark }) => Math.max(0, TILES.indexOf(mark)));
  wgt.mapwidth[0] = rows[0].length;
  wgt.mapheight[0] = rows.length;
  await wgt.wsavemap(0, "LEVEL.WMP", tiles, TILE_TYPES, objects, objects.length);

  const { across, down, repeats } = BACKDROP;
  const width = across * repeats;
  const scenery = new Uint8Array(width * down).map((_, at) => Math.floor(at / width) * across + (at % across));
  wgt.mapwidth[0] = width;
  wgt.mapheight[0] = down;
  await wgt.wsavemap(0, "BACKDROP.WMP", scenery, null, null, 0);
}

/** Leaves GAME.DAT, and the files in it, in the root of an idle machine's C:. */
export async function makeData(machine: Machine): Promise<void> {
  const wgt = await open(machine);
  await savePicture(wgt, "SHEET.PCX", drawSheet);
  await savePicture(wgt, "BACKDROP.PCX", drawBackdrop);
  await saveMaps(wgt);
  const sounds = {
    "TUNE.CMF": tune(),
    "JUMP.VOC": effect(0.15, (share) => 250 + 500 * share),
    "GEM.VOC": effect(0.2, (share) => (share < 0.3 ? 988 : 1319)),
    "OUCH.VOC": effect(0.4, (share) => 300 - 220 * share),
  };
  for (const [name, bytes] of Object.entries(sounds)) machine.files.write(name, bytes);
  const { exitCode, stderr } = await machine.exec("WGTLIB GAME.DAT *.PCX *.WMP *.CMF *.VOC");
  if (exitCode !== 0) throw new Error(stderr);
}
