// `realmode/web`: the player, for a page.
import { EmbeddedPlayer } from "./player/player.js";
import type { Player, PlayerOptions } from "./player/api.js";

export { RealmodeError } from "../base/errors.js";
export type { Player, PlayerOptions, PlayerTarget } from "./player/api.js";
export type { RunOptions } from "./protocol.js";

/** Adds a player to an element. It takes the element's width, and its height if it has one. */
export function createPlayer(container: HTMLElement, options: PlayerOptions = {}): Player {
  // Bundlers recognise a worker by this very form.
  const worker = options.worker ?? new Worker(new URL("./default-worker.js", import.meta.url), { type: "module" });
  return new EmbeddedPlayer(container, worker, options);
}
