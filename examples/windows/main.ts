// Shows the notes in the terminal: npm run build && node scripts/run.js examples/windows/main.ts
import { launch, show } from "realmode";
import { runNotes } from "./notes.js";

const machine = await launch();
await Promise.race([show(machine), runNotes(machine)]);
await machine.close();
