// In Pascal, Magic goes through the program's Crt and Graph units, which may be Borland's or ours. Each keeps state
// that the host cannot reach: Crt the second half of a special key, and Graph whether it has been started.
import { DEFAULT_FILE } from "./context.js";
import { PASCAL_FILE_HELPERS } from "./files.js";

const KEYS = `var
  LastKey: Char;`;

const GRAPHICS = `procedure StartGraphics(Driver, Mode: Integer);
begin
  Gd := Driver;
  Gm := Mode;
  InitGraph(Gd, Gm, '');
  AdoptGraphics(GraphResult = grOk)
end;`;

export const pascalText = {
  pascalUses: ["Dos", "Crt", "Graph"],
  pascalImplementation: [KEYS, GRAPHICS, PASCAL_FILE_HELPERS].join("\n\n"),
  pascalInitialization: `ShareCrt(TextAttr, WindMin, WindMax);
  U := #126;
  LastKey := U;
  Assign(InFile, '${DEFAULT_FILE}');
  Assign(OutFile, '${DEFAULT_FILE}')`,
};
