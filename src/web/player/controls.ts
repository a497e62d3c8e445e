// Keyboard and mouse events on the canvas, as input for the guest.
import { clamp } from "../../base/numbers.js";
import { MouseButton } from "../../mouse/api.js";
import type { PersonInput } from "../protocol.js";

export type Send = (input: PersonInput) => void;

const BUTTONS = [MouseButton.Left, MouseButton.Right, MouseButton.Middle];

/** DOS programs use nearly every key, Ctrl+V included, so the browser keeps only these. */
function isForBrowser({ metaKey, ctrlKey, shiftKey, code }: KeyboardEvent): boolean {
  return metaKey || (ctrlKey && shiftKey && (code === "KeyV" || code === "KeyI"));
}

export function connectKeyboard(canvas: HTMLCanvasElement, send: Send, signal: AbortSignal): void {
  const releaseKeys = (): void => send({ type: "release-keys" });
  const onKey = (event: KeyboardEvent): void => {
    const { code, key, type, altKey } = event;
    if (isForBrowser(event)) return releaseKeys();
    // Every other key belongs to the guest, Tab too, so this is the keyboard's way out.
    if (event.ctrlKey && key === "]") return canvas.blur();
    event.preventDefault();
    // A Mac types symbols with Option. Where that gives ASCII, as for the backslash, it is meant.
    const altGraph = event.getModifierState("AltGraph") || (altKey && isMac() && /^[@[-`{-~#]$/.test(key));
    send({
      type: "keyboard",
      code,
      key,
      down: type === "keydown",
      capsLock: event.getModifierState("CapsLock"),
      altGraph,
    });
  };
  const onPaste = (event: ClipboardEvent): void => {
    if (!canvas.matches(":focus")) return;
    event.preventDefault();
    releaseKeys();
    send({ type: "text", text: event.clipboardData?.getData("text/plain") ?? "" });
  };
  canvas.addEventListener("keydown", onKey);
  canvas.addEventListener("keyup", onKey);
  canvas.addEventListener("blur", releaseKeys);
  document.addEventListener("paste", onPaste, { signal });
}

function isMac(): boolean {
  return navigator.userAgent.includes("Macintosh");
}

export function connectMouse(canvas: HTMLCanvasElement, send: Send): void {
  const isCaptured = (): boolean => (canvas.getRootNode() as Document | ShadowRoot).pointerLockElement === canvas;
  let buttonsDown = 0;
  const onPointer = (event: PointerEvent): void => {
    if (!event.isPrimary) return;
    if (isCaptured()) {
      send({ type: "mouse-mickeys", x: event.movementX, y: event.movementY });
    } else if (event.type !== "pointercancel") {
      const box = canvas.getBoundingClientRect();
      const along = (share: number, size: number): number => clamp(Math.floor(share * size), 0, size - 1);
      const x = along((event.clientX - box.left) / box.width, canvas.width);
      send({ type: "mouse-pixel", x, y: along((event.clientY - box.top) / box.height, canvas.height) });
    }
    // A second button arrives as a move. The bits of `buttons` are in the driver's order.
    for (const button of BUTTONS.filter((own) => (event.buttons ^ buttonsDown) & (1 << own))) {
      send({ type: "mouse-button", button, down: (event.buttons & (1 << button)) !== 0 });
    }
    buttonsDown = event.buttons;
  };
  canvas.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    canvas.focus({ preventScroll: true });
    onPointer(event);
    // So that a button is seen to come up outside the canvas.
    if (!isCaptured()) canvas.setPointerCapture(event.pointerId);
  });
  for (const type of ["pointermove", "pointerup", "pointercancel"] as const) canvas.addEventListener(type, onPointer);
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
}
