// Plays the game in the terminal: npm run build && node scripts/run.js examples/game/main.ts [where to save the data]
import { writeFileSync } from "node:fs";
import { launch, show } from "realmode";
import { makeData } from "./data.js";
import { playGame } from "./game.js";

const [dataPath] = process.argv.slice(2);
const machine = await launch({ drives: { C: {} } });
await makeData(machine);
if (dataPath) writeFileSync(dataPath, machine.files.read("GAME.DAT"));
await Promise.race([show(machine), playGame(machine)]);
await machine.close();
