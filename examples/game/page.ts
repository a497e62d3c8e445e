// The game in a browser: the page's half.
import { createPlayer } from "realmode/web";

const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
await createPlayer(document.body, { worker, persist: false }).load();
