// The game in a browser: the half that runs beside the machine.
import { connectPlayer } from "realmode/web/worker";
import { makeData } from "./data.js";
import { playGame } from "./game.js";

connectPlayer({
  async script(machine) {
    // A program that was dropped on the page has the machine to itself.
    if (machine.running) return;
    await makeData(machine);
    await playGame(machine);
  },
});
