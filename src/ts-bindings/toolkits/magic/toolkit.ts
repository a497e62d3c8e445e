import { defineToolkit } from "realmode/host-calls";
import { COLOURS } from "./colours.js";
import { Magic, magicState, stateShape, variables, type MagicSession } from "./context.js";
import { everydayRoutines } from "./crt/routines.js";
import { toolkit as crt } from "./crt/toolkit.js";
import { fileRoutines } from "./files.js";
import { toolkit as graph } from "./graph/toolkit.js";
import { inputRoutines, resetMouse, showPointer } from "./input.js";
import { pascalText } from "./pascal.js";
import { popUpRoutines } from "./pop-ups.js";
import { soundRoutines } from "./sounds.js";
import { videoRoutines } from "./video.js";

function emptyUnit(name: string, contents: string): string {
  const comment = `{ Pascal Magic kept its ${contents} here. realmode has them built in. }`;
  return `${comment}\nunit ${name};\n\ninterface\n\nimplementation\n\nend.\n`;
}

export const toolkit = defineToolkit({
  name: "magic",
  title: "Pascal Magic 1.0",
  unit: "Magic",
  about: `Jeff Napier's pop-ups, dialogs and menus for Turbo Pascal, in text and graphics. Fill \`sent\`, call a routine, and read
\`Answer\`, \`U\` or \`mc\`. Text positions count from 1,1 and pixels from 0,0; a negative one centres a box.

The SDK also has the units that its programs name: [Crt](magic-crt.md), [Graph](magic-graph.md), Video and Fonts.
Turbo Pascal always takes its own Crt, and Magic shares that one's colours, window and keys. Our Graph needs no driver
files, as the manual promises. It hides Borland's Graph from every program in the folder. To use Borland's instead,
delete \`graph.pas\` and copy Borland's \`GRAPH.TPU\` into the folder, which also stops \`realmode build\` from writing
ours again. Keep its \`.BGI\` and \`.CHR\` files beside the program. In TypeScript, \`open\` gives Magic, Crt and Graph as
one object.

![A menu and a pop-up on a VGA](../images/magic.png)`,
  readings: [
    `The manual's programs use colours and six of Crt's routines without naming Crt, so Magic has them too. Since it
    uses Crt, \`WriteLn\` goes to the screen and not to standard output.`,
    "The double frame, the sounds and the default colours but for the black border and shadow are ours.",
    "In graphics, boxes do not lie on the BIOS's grid of characters, so `--until` and `screen.text()` cannot read them.",
    "A box that would leave the screen is moved back, and lines that are too long for it are cut.",
    "With two or four colours, text and bars that would vanish get a contrasting colour.",
    `\`DoubleMenu\` fills the left column first. The bar goes round at the ends, and follows the mouse to the nearest
    line. Esc also ends a \`Dialog\`, and shows in \`U\`.`,
    "`Poll`, `PointerToXY` and the limits are in the driver's units: eight a text cell, and two a pixel across in CGA.",
    `A VGA shows all four cards' graphics at their own sizes. On a Hercules card, the other cards' routines only set
    \`Problem\`.`,
    "Every font and driver is built in, so the Video and Fonts units are empty, and `Gothic` and its kin are optional.",
    `\`NameInFile\` opens an existing file, as the manual's use of \`Eof\` needs; close it before \`Erase\` or \`Rename\`.
    File errors set \`Problem\` and do not throw in TypeScript.`,
  ],
  constants: COLOURS,
  variables,
  routines: {
    ...everydayRoutines,
    ...popUpRoutines,
    ...inputRoutines,
    ...videoRoutines,
    ...soundRoutines,
    ...fileRoutines,
  },
  aliases: { SmallCursor: "LittleCursor" },
  sdk: {
    ...pascalText,
    companionUnits: [crt, graph],
    files: () => ({
      "video.pas": emptyUnit("Video", "graphics drivers"),
      "fonts.pas": emptyUnit("Fonts", "stroked fonts"),
    }),
  },
  state: magicState,
  stored: { state: stateShape, migrations: [{}] },
  context: (session: MagicSession) => new Magic(session),
  start: resetMouse,
  exit: (magic) => showPointer(magic, false),
});
