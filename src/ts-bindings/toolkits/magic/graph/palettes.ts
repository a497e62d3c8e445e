import { array, byte, defineType, int, pointer, record, signedByte, word, type ValueOf } from "realmode/host-calls";
import { setBackground } from "./drivers.js";
import { procedure, RESULTS, routine, type Graph } from "./graph.js";

const REGISTERS = 16;
const LEAVE_ALONE = -1;
const PLAIN_PALETTE = Array.from({ length: REGISTERS }, (_, colour) => colour);

export const PaletteType = record("PaletteType", { Size: byte, Colors: array(signedByte, REGISTERS) });
const Palette = pointer(PaletteType)("Palette");
/** Programs pass records of their own with fewer colours. */
const AnyPalette = defineType({ ...pointer(PaletteType), pascalParameter: (name) => `var ${name}` })("Palette");

export const highestColour = ({ surface }: Graph): number => (surface?.colours ?? 1) - 1;

function fill(palette: ValueOf<typeof PaletteType>, colours: readonly number[]): void {
  Object.assign(palette, { Size: REGISTERS, Colors: [...colours] });
}

export const paletteRoutines = {
  SetBkColor: procedure("Sets how colour 0 looks.", [word("ColorNum")], ({ session, mode, settings }, { ColorNum }) => {
    if (mode) setBackground(session, mode, (settings.background = ColorNum));
  }),
  GetBkColor: routine("What `SetBkColor` set.", [], word, ({ settings }) => settings.background),
  SetPalette: procedure("Sets a palette register.", [word("ColorNum"), signedByte("Color")], (graph, values) => {
    if (values.ColorNum > highestColour(graph)) graph.report(RESULTS.grError);
    else graph.session.video.palette.setRegister(values.ColorNum, values.Color);
  }),
  SetAllPalette: procedure(
    "Sets the palette registers, but for those given as -1.",
    [AnyPalette],
    ({ session }, values) => {
      const { Size, Colors } = values.Palette;
      for (let index = 0; index < Math.min(Size, REGISTERS); index++) {
        if (Colors[index] !== LEAVE_ALONE) session.video.palette.setRegister(index, Colors[index]);
      }
    },
  ),
  GetPalette: procedure("Reads the palette registers.", [Palette], ({ session, mode }, values) => {
    const registers = PLAIN_PALETTE.map((index) => session.video.palette.getRegister(index));
    fill(values.Palette, mode?.palette ? registers : PLAIN_PALETTE);
  }),
  GetDefaultPalette: procedure("Reads the palette that the mode starts with.", [Palette], ({ mode }, values) =>
    fill(values.Palette, mode?.palette ?? PLAIN_PALETTE),
  ),
  GetPaletteSize: routine("How many colours can be changed.", [], int, ({ mode }) => mode?.palette?.length ?? 1),
  SetRGBPalette: procedure(
    "Sets a colour of the DAC, with levels to 63.",
    [int("ColorNum"), int("RedValue"), int("GreenValue"), int("BlueValue")],
    ({ session }, { ColorNum, RedValue, GreenValue, BlueValue }) =>
      session.video.palette.setDac(ColorNum & 0xff, [RedValue & 0xff, GreenValue & 0xff, BlueValue & 0xff]),
  ),
};
