// The game's pictures. Each is a screenful that the game cuts into tiles.
import type { Wgt } from "realmode/toolkits/wgt";

/** Levels from 0 to 63, by the character that draws with them. The first is clear. */
const INKS: Record<string, [red: number, green: number, blue: number]> = {
  ".": [0, 0, 0],
  w: [63, 63, 63],
  k: [6, 5, 12],
  g: [20, 48, 16],
  G: [10, 34, 14],
  e: [36, 22, 12],
  E: [26, 15, 9],
  s: [42, 42, 46],
  S: [27, 27, 33],
  o: [63, 36, 8],
  O: [48, 22, 4],
  c: [28, 58, 63],
  C: [8, 38, 54],
  p: [50, 18, 52],
  P: [34, 10, 40],
  y: [63, 58, 14],
  m: [28, 30, 48],
  h: [17, 30, 33],
};
const NAMES = Object.keys(INKS);
const FIRST_SKY = NAMES.length;
const SKY_SHADES = 48;

export const PALETTE = [
  ...Object.values(INKS),
  ...Array.from({ length: SKY_SHADES }, (_, shade) => [12 + shade, 22 + (shade >> 1), 54 - (shade >> 2)]),
].map(([r, g, b]) => ({ r, g, b }));

// Nothing, grass, earth, stone and the flag; then the robot's two steps, the slime's two shapes and the gem's two.
const SHEET = `
........ gggggggg eeeeeeee sssssssS .syyyy.. ...y.... ...y.... ........ ........ ........ .w......
........ gGggggGg eEeeeeee sSSSSSSk .syyyyyy .oooooo. .oooooo. ........ ........ ..cwcc.. w.cccc..
........ GEGgGGEG eeeeeEee sSSSSSSk .syyyy.. .owkowk. .owkowk. ..pppp.. ........ .cwcccC. .ccccwC.
........ EeEGEEeE eeeeeeee Skkkkkkk .syy.... .oooooo. .oooooo. .pppppp. ..pppp.. .cccCCC. .cccCCC.
........ eeeEeeee eeEeeeee sssSssss .s...... ..OOOO.. ..OOOO.. .wkpwkp. .pppppp. ..cCCC.. ..cCCC..
........ eeeeeeee eeeeeeeE SSSksSSS .s...... .sOyyOs. s.OyyO.s pppppppp pwkppwkp ...CC... ...CC...
........ eEeeeEee eeeeEeee SSSksSSS .s...... ..k..k.. .kk..kk. pppppppp pppppppp ........ ........
........ eeeeeeee eeeeeeee kkkkSkkk SSS..... ..kk.kk. .k....kk .PPPPPP. PPPPPPPP ........ ........`;

function dip(wgt: Wgt, ink: string): void {
  wgt.wsetcolor(NAMES.indexOf(ink));
}

/** Pictures of 16 by 16 along the top, from the sheet at double size. */
export function drawSheet(wgt: Wgt): void {
  for (const [y, row] of SHEET.trim().replaceAll(" ", "").split("\n").entries()) {
    for (const [x, ink] of [...row].entries()) {
      dip(wgt, ink);
      wgt.wbar(2 * x, 2 * y, 2 * x + 1, 2 * y + 1);
    }
  }
}

/** A landscape whose right edge meets its left. */
export function drawBackdrop(wgt: Wgt): void {
  for (let shade = 0; shade < SKY_SHADES; shade++) {
    wgt.wsetcolor(FIRST_SKY + shade);
    wgt.wbar(0, 3 * shade, 319, 199);
  }
  dip(wgt, "w");
  for (const [x, y] of [
    [50, 24],
    [180, 46],
    [270, 16],
  ]) {
    wgt.wfill_ellipse(x, y, 24, 5);
    wgt.wfill_ellipse(x - 5, y - 4, 11, 6);
  }
  const ridge = (ink: string, base: number, size: number, waves: number): void => {
    dip(wgt, ink);
    for (let x = 0; x < 320; x++) {
      const angle = (x * Math.PI) / 160;
      const top = base - size * (Math.abs(Math.sin(waves * angle + 1)) + Math.sin(angle + waves) / 2);
      wgt.wline(x, Math.round(top), x, 199);
    }
  };
  ridge("m", 122, 30, 2.5);
  ridge("h", 152, 14, 4);
}
