// The page that `realmode serve` gives out. Its options are in player.json.
import { createPlayer, type PlayerOptions } from "../index.js";

const options = (await (await fetch("player.json")).json()) as PlayerOptions;

// For the browser's console, and for tests that drive the page.
Object.assign(window, { player: createPlayer(document.body, options) });
