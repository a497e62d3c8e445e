import { declarations, int, type Session } from "../../declare.js";
import { area, type Area } from "../../engines/area.js";
import { Keyboard } from "../../engines/keyboard.js";
import { Pointer } from "../../engines/pointer.js";
import { TextScreen } from "../../engines/text-screen.js";

/** The driver has no function that gives these back. */
export interface MouseSpeeds {
  xRatio: number;
  yRatio: number;
  threshold: number;
}

export function usualSpeeds(): MouseSpeeds {
  return { xRatio: 8, yRatio: 16, threshold: 64 };
}

export class PowerTools {
  readonly screen: TextScreen;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;

  constructor(readonly session: Session<Record<never, never>, MouseSpeeds>) {
    this.screen = new TextScreen(session.pc);
    this.keyboard = new Keyboard(session);
    this.mouse = new Pointer(session.pc);
  }
}

export const corners = [int("startx"), int("starty"), int("endx"), int("endy")] as const;

export type Corners = Readonly<Record<"startx" | "starty" | "endx" | "endy", number>>;

export function boxOf({ startx, starty, endx, endy }: Corners): Area {
  return area(startx, starty, endx, endy);
}

export const { routine, procedure, calling, task, waiting } = declarations<PowerTools>();
