import type { ExecutionContext } from "ava";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Machine } from "../../../src/scripting/machine.js";
import { toolkit } from "../../../src/ts-bindings/toolkits/wgt/toolkit.js";
import type { GuestOptions } from "../../support/guest.js";
import { shared } from "../../support/needs.js";
import { toolkitTests } from "../../support/toolkits.js";

export const { open, launch } = toolkitTests(toolkit);

export const SAMPLES = shared("formats/samples");
export const sample = (path: string) => readFileSync(`${SAMPLES.path}/${path}`);
export const sha256 = (bytes: ArrayLike<number>) => createHash("sha256").update(Uint8Array.from(bytes)).digest("hex");

export function expectations<Expected>(folder: string) {
  return Object.entries<Expected>(JSON.parse(sample(`${folder}/expected.json`).toString()));
}

const addressOf = (pointer: number) => (pointer >>> 16) * 16 + (pointer & 0xffff);

export function bytesAt(machine: Machine, pointer: number, length: number) {
  return machine.readMemory(addressOf(pointer), length);
}

export function blockAt(machine: Machine, pointer: number) {
  const [width, height] = new Uint16Array(bytesAt(machine, pointer, 4).slice().buffer);
  return { width, height, pixels: bytesAt(machine, pointer, 4 + width * height).slice(4) };
}

/** WGT in mode 13h, with the means to draw and read small pictures as rows of digits. A dot is colour 0. */
export async function openGraphics(t: ExecutionContext, options: GuestOptions = {}) {
  const { kit, machine } = await open(t, options);
  kit.vga256();
  kit.wsetcolor(1);
  return {
    kit,
    machine,
    /** Everything on the visual page, from 0,0 to the last pixel that is not 0. */
    picture() {
      const digits = Array.from(machine.readMemory(0xa0000, 64_000), (colour) => (colour ? colour.toString(36) : " "));
      const rows = Array.from({ length: 200 }, (_, y) =>
        digits
          .slice(320 * y, 320 * y + 320)
          .join("")
          .trimEnd(),
      );
      return rows.join("\n").trimEnd().replaceAll(" ", ".").split("\n");
    },
    /** Leaves the visual page blank. */
    block(...rows: string[]) {
      for (const [y, row] of rows.entries()) {
        [...row].forEach((digit, x) => {
          kit.wsetcolor(parseInt(digit, 36) || 0);
          kit.wputpixel(x, y);
        });
      }
      const block = kit.wnewblock(0, 0, rows[0].length - 1, rows.length - 1);
      kit.wcls(0);
      kit.wsetcolor(1);
      return block;
    },
  };
}
