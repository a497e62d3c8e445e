import { area, Keyboard, Pointer, TextScreen, type Area } from "realmode/engines";
import { declarations, int, shape, type Session, type Stored } from "realmode/host-calls";

/** The driver has no function that gives these back. */
export const speedsShape = shape.record({ xRatio: shape.word, yRatio: shape.word, threshold: shape.signedWord });
export type MouseSpeeds = Stored<typeof speedsShape>;

export function usualSpeeds(): MouseSpeeds {
  return { xRatio: 8, yRatio: 16, threshold: 64 };
}

export class PowerTools {
  readonly screen: TextScreen;
  readonly keyboard: Keyboard;
  readonly mouse: Pointer;

  constructor(readonly session: Session<Record<never, never>, MouseSpeeds>) {
    this.screen = new TextScreen(session);
    this.keyboard = new Keyboard(session);
    this.mouse = new Pointer(session);
  }
}

export const corners = [int("startx"), int("starty"), int("endx"), int("endy")] as const;

export type Corners = Readonly<Record<"startx" | "starty" | "endx" | "endy", number>>;

export function boxOf({ startx, starty, endx, endy }: Corners): Area {
  return area(startx, starty, endx, endy);
}

export const { routine, procedure, calling, task, waiting } = declarations<PowerTools>();
