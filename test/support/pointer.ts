// Looks at the mouse pointer and moves the mouse by mickeys.
import type { Machine } from "../../src/scripting/machine.js";
import { pcOf } from "./guest.js";

export async function roll(machine: Machine, x: number, y: number): Promise<void> {
  pcOf(machine).input.send({ type: "mouse-mickeys", x, y });
  await machine.runFor(20);
}

/** The lit pixels around a point of a black screen, a string a row. */
export function pictureAround({ screen }: Machine, x: number, y: number, reach = 2): string[] {
  const offsets = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  return offsets.map((dy) => offsets.map((dx) => (screen.pixel(x + dx, y + dy).colour ? "#" : ".")).join(""));
}

/** Puts a pointer that is a 2 by 2 square at 8000:0000, for routines that take its address. */
export function placeSquarePointer(machine: Machine): [segment: number, offset: number] {
  const { memory } = pcOf(machine).board;
  for (let row = 0; row < 32; row++) memory.write16(0x80000 + 2 * row, row < 16 ? 0xffff : row < 18 ? 0xc000 : 0);
  return [0x8000, 0];
}

/** That square with its hot spot at 1,1. */
export const SQUARE = [".....", ".##..", ".##..", ".....", "....."];
