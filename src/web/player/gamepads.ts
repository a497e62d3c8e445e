import type { JoystickPosition } from "../../devices/game-port.js";
import type { Send } from "./controls.js";

/** Buttons in the standard layout of the Gamepad API. */
const enum Pad {
  Up = 12,
  Down = 13,
  Left = 14,
  Right = 15,
}

/** A stick at rest is never quite centred. */
const DEAD_ZONE = 0.1;

/** Stick 0 is the left one or the direction pad, with the first two buttons; stick 1 is the right, with the next two. */
function positionOf(pad: Gamepad, stick: 0 | 1): JoystickPosition {
  const isDown = (button: number): boolean => pad.buttons[button]?.pressed ?? false;
  const axis = (index: number, less: Pad, more: Pad): number => {
    const value = pad.axes[2 * stick + index] ?? 0;
    const pressed = stick === 0 && pad.mapping === "standard" ? Number(isDown(more)) - Number(isDown(less)) : 0;
    return pressed || (Math.abs(value) < DEAD_ZONE ? 0 : value);
  };
  return {
    x: axis(0, Pad.Left, Pad.Right),
    y: axis(1, Pad.Up, Pad.Down),
    button1: isDown(2 * stick),
    button2: isDown(2 * stick + 1),
  };
}

/** Plugs gamepads into the game port. A lone one serves as both joysticks, as a four-button stick did. */
export class Gamepads {
  private sent: string[] = [];

  constructor(private readonly send: Send) {}

  /** For a new machine, which knows nothing of them. */
  forget(): void {
    this.sent = [];
  }

  poll(): void {
    const [first, second] = connectedPads();
    const positions = [first && positionOf(first, 0), second ? positionOf(second, 0) : first && positionOf(first, 1)];
    for (const index of [0, 1] as const) {
      const position = positions[index] ?? null;
      const text = JSON.stringify(position);
      if (text !== (this.sent[index] ?? "null")) this.send({ type: "joystick", index, position });
      this.sent[index] = text;
    }
  }
}

function connectedPads(): (Gamepad | undefined)[] {
  try {
    return navigator.getGamepads().filter((pad) => pad !== null);
  } catch {
    // A page without HTTPS, or a frame without the permission, has none.
    return [];
  }
}
