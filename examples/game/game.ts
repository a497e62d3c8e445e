// Gem Run, on WGT: a port of game.c. Left and Right run, Space jumps, Esc quits.
import type { Machine } from "realmode";
import { open } from "realmode/toolkits/wgt";

const [KEY_ESC, KEY_SPACE, KEY_LEFT, KEY_RIGHT] = [1, 57, 75, 77];
/** Scrolling windows. */
const [BACKDROP, LEVEL] = [0, 1];
/** Tile types. */
const [SOLID, GOAL] = [1, 2];
/** Each has two pictures. The robot is object 0. */
const [ROBOT, SLIME, GEM, PICTURES] = [5, 7, 9, 11];
const MOST_OBJECTS = 32;
const [SIZE, BACKDROP_SIZE, BACKDROP_TILES, VIEW_HEIGHT] = [16, 64, 15, 192];
/** In eighths of a pixel a frame. */
const [JUMP_SPEED, GRAVITY, FASTEST_FALL] = [44, 2, 48];
const WHITE = 1;

export interface Score {
  gems: number;
  frames: number;
}

/** Plays until Esc. GAME.DAT must be in the machine's current directory. */
export async function playGame(machine: Machine): Promise<Score> {
  const wgt = await open(machine);
  const palette = [wgt.create("color")];
  const types: number[] = [];
  const objects = Array.from({ length: MOST_OBJECTS }, () => wgt.create("scrollsprite"));
  const heading = objects.map(() => -1);
  let [gems, frames, fall, won] = [0, 0, 0, false];

  async function cut(name: string, size: number, count: number): Promise<number[]> {
    const page = await wgt.wloadpcx256(name, palette);
    const across = 320 / size;
    wgt.wsetscreen(page);
    const tiles = Array.from({ length: count }, (_, tile) => {
      const [x, y] = [(tile % across) * size, Math.floor(tile / across) * size];
      return wgt.wnewblock(x, y, x + size - 1, y + size - 1);
    });
    wgt.wnormscreen();
    wgt.wfreeblock(page);
    return tiles;
  }

  wgt.setlib("GAME.DAT");
  const scenery = await cut("BACKDROP.PCX", BACKDROP_SIZE, BACKDROP_TILES);
  const pictures = await cut("SHEET.PCX", SIZE, PICTURES);
  wgt.winitscroll(BACKDROP, wgt.NORMAL, 0, 320 / BACKDROP_SIZE, VIEW_HEIGHT / BACKDROP_SIZE, scenery);
  wgt.winitscroll(LEVEL, wgt.PARALLAX, BACKDROP, 320 / SIZE, VIEW_HEIGHT / SIZE, pictures);
  const backdropMap = await wgt.wloadmap(BACKDROP, "BACKDROP.WMP", null, null);
  const levelMap = await wgt.wloadmap(LEVEL, "LEVEL.WMP", types, objects);
  const song = await wgt.wloadcmf("TUNE.CMF");
  const jumpSound = await wgt.wloadvoc("JUMP.VOC");
  const gemSound = await wgt.wloadvoc("GEM.VOC");
  const ouchSound = await wgt.wloadvoc("OUCH.VOC");
  const robot = objects[0];
  const start = { ...robot };

  const typeAt = (x: number, y: number): number => types[wgt.wgetworldblock(LEVEL, x, y)];

  function fits(x: number, y: number): boolean {
    if (x < 0 || x + SIZE > wgt.mapwidth[LEVEL] * SIZE) return false;
    return [y, y + SIZE - 1].every((edge) => typeAt(x + 2, edge) !== SOLID && typeAt(x + SIZE - 3, edge) !== SOLID);
  }

  function showScore(): void {
    const hint = won ? "You made it! Esc quits." : "Arrows run, Space jumps";
    wgt.wgtprintf(0, VIEW_HEIGHT, null, " Gems %-2d %30s ", gems, hint);
  }

  function play(voice: number): void {
    wgt.wstopvoc();
    wgt.wplayvoc(voice);
  }

  function restart(): void {
    play(ouchSound);
    robot.x = start.x;
    robot.y = start.y;
    fall = 0;
  }

  function moveRobot(): void {
    const step = 2 * (wgt.kbdon[KEY_RIGHT] - wgt.kbdon[KEY_LEFT]);
    if (fits(robot.x + step, robot.y)) robot.x += step;
    robot.num = ROBOT + (step === 0 ? 0 : (frames >> 3) & 1);
    if (fits(robot.x, robot.y + 1)) {
      fall = Math.min(fall + GRAVITY, FASTEST_FALL);
    } else if (wgt.kbdon[KEY_SPACE]) {
      fall = -JUMP_SPEED;
      play(jumpSound);
    }
    for (let pixels = Math.abs(fall) >> 3; pixels > 0 && fall !== 0; pixels--) {
      if (fits(robot.x, robot.y + Math.sign(fall))) robot.y += Math.sign(fall);
      else fall = 0;
    }
    if (robot.y > VIEW_HEIGHT) restart();
    if (typeAt(robot.x + SIZE / 2, robot.y + SIZE / 2) === GOAL) {
      won = true;
      showScore();
    }
  }

  function moveObject(index: number): void {
    const object = objects[index];
    const kind = object.num < GEM ? SLIME : GEM;
    object.num = kind + ((frames >> 4) & 1);
    if (kind === SLIME && frames & 1) {
      const ahead = object.x + SIZE / 2 + (heading[index] * SIZE) / 2;
      if (typeAt(ahead, object.y) === SOLID || typeAt(ahead, object.y + SIZE) !== SOLID) heading[index] *= -1;
      object.x += heading[index];
    }
    if (!wgt.is_in_window(LEVEL, object.x, object.y, SIZE)) return;
    if (!wgt.soverlap(0, objects, pictures, index, objects, pictures)) return;
    if (kind === SLIME && fall <= 0) return restart();
    object.on = 0;
    play(gemSound);
    if (kind === GEM) gems++;
    else fall = -JUMP_SPEED / 2;
    showScore();
  }

  function draw(): void {
    const furthest = wgt.mapwidth[LEVEL] * SIZE - 320;
    const left = Math.max(0, Math.min(robot.x - 152, furthest));
    wgt.wscrollwindow(BACKDROP, (left >> 1) - wgt.worldx[BACKDROP], 0);
    wgt.wscrollwindow(LEVEL, left - wgt.worldx[LEVEL], 0);
    wgt.wshowobjects(LEVEL, 0, MOST_OBJECTS - 1, pictures, objects);
    wgt.wcopyscroll(BACKDROP, 0, 0);
  }

  wgt.vga256();
  wgt.wsetpalette(0, 255, palette);
  wgt.wtextcolor(WHITE);
  wgt.wtexttransparent(wgt.TEXTFGBG);
  wgt.winitsb(7);
  wgt.wfindfm();
  wgt.wfmreset();
  wgt.installkbd();
  showScore();
  while (!wgt.kbdon[KEY_ESC]) {
    if (wgt.fmstat === 0) wgt.wplaycmf(song);
    if (!won) moveRobot();
    for (let index = 1; index < MOST_OBJECTS; index++) if (objects[index].on) moveObject(index);
    draw();
    frames++;
    await wgt.wretrace();
  }
  wgt.uninstallkbd();
  wgt.wdeinitsb();
  wgt.wfreecmf(song);
  for (const voice of [jumpSound, gemSound, ouchSound]) wgt.wfreevoc(voice);
  for (const map of [backdropMap, levelMap]) wgt.wfreemap(map);
  for (const window of [LEVEL, BACKDROP]) wgt.wendscroll(window);
  for (const tiles of [scenery, pictures]) wgt.wfreesprites(tiles, 0, tiles.length - 1);
  wgt.wsetmode(3);
  return { gems, frames };
}
