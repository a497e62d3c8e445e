import { BLINK } from "realmode/engines";
import { boolean, byte, declarations, defineToolkit, variable, word, type Session } from "realmode/host-calls";
import { COLOURS } from "../colours.js";
import { textFile } from "../text-file.js";
import { Crt, crtState, crtStateShape, NORMAL_ATTRIBUTE, type CrtState } from "./crt.js";
import { everydayRoutines, FONT_8X8, otherRoutines, type CrtUser } from "./routines.js";

const variables = {
  TextAttr: variable("The colours of what is written.", byte, NORMAL_ATTRIBUTE),
  WindMin: variable("The window's top left corner, from 0, with the row in the high byte.", word),
  WindMax: variable("The window's bottom right corner, from 0, with the row in the high byte.", word),
  LastMode: variable("The text mode.", word),
  CheckBreak: variable("Has no effect.", boolean, true),
  CheckEOF: variable("Has no effect.", boolean),
  CheckSnow: variable("Has no effect.", boolean),
  DirectVideo: variable("Has no effect.", boolean, true),
};

const TEXT_DRIVER = `function CrtIgnore(var F: TextRec): Integer;
begin
  CrtIgnore := 0
end;

function CrtOutput(var F: TextRec): Integer;
var
  Chunk: string;
  Done, Count: Word;
begin
  Done := 0;
  while Done < F.BufPos do
  begin
    Count := F.BufPos - Done;
    if Count > 255 then Count := 255;
    Chunk[0] := Chr(Count);
    Move(F.BufPtr^[Done], Chunk[1], Count);
    WriteText(Chunk);
    Inc(Done, Count)
  end;
  F.BufPos := 0;
  CrtOutput := 0
end;

function CrtInput(var F: TextRec): Integer;
var
  Typed: string;
begin
  Typed := Copy(ReadText, 1, F.BufSize - 2) + #13#10;
  Move(Typed[1], F.BufPtr^, Length(Typed));
  F.BufPos := 0;
  F.BufEnd := Length(Typed);
  CrtInput := 0
end;

function CrtOpen(var F: TextRec): Integer;
begin
  F.CloseFunc := @CrtIgnore;
  F.InOutFunc := @CrtInput;
  F.FlushFunc := @CrtIgnore;
  if F.Mode <> fmInput then
  begin
    F.Mode := fmOutput;
    F.InOutFunc := @CrtOutput;
    F.FlushFunc := @CrtOutput
  end;
  CrtOpen := 0
end;`;

const AssignCrt = {
  ...declarations<CrtUser>().procedure(
    "Joins a Pascal text file to the window.",
    [textFile.variable("F")],
    (_, { F }) => {
      F.value = "CON";
    },
  ),
  pascalBody: "  Assign(F, '');\n  TextRec(F).OpenFunc := @CrtOpen",
};

export const toolkit = defineToolkit({
  name: "magic-crt",
  title: "Crt for Pascal Magic",
  unit: "Crt",
  about: `Borland's Crt unit, as the SDK of [Pascal Magic](magic.md) supplies it. It takes over \`Input\` and \`Output\`, so
\`WriteLn\` draws on the screen; \`Assign(Output, ''); Rewrite(Output)\` gives standard output back.`,
  constants: {
    ...COLOURS,
    Blink: BLINK,
    BW40: 0,
    CO40: 1,
    BW80: 2,
    CO80: 3,
    Mono: 7,
    C40: 1,
    C80: 3,
    Font8x8: FONT_8X8,
  },
  variables,
  routines: { ...everydayRoutines, ...otherRoutines, AssignCrt },
  sdk: {
    pascalUses: ["Dos"],
    pascalImplementation: TEXT_DRIVER,
    pascalInitialization: "AssignCrt(Input); Reset(Input); AssignCrt(Output); Rewrite(Output)",
  },
  state: crtState,
  stored: { state: crtStateShape },
  context: (session: Session<typeof variables, CrtState>): CrtUser => ({
    session,
    crt: new Crt(session, session.globals, session.state),
  }),
  start: ({ crt }) => crt.adoptMode(),
});
