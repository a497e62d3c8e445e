import { MemorySurface, SCREEN_WIDTH } from "realmode/engines";
import {
  byte,
  clamp,
  declarations,
  defineToolkit,
  farPointer,
  int,
  long,
  ref,
  SEGMENT_SIZE,
  word,
  type Session,
} from "realmode/host-calls";

interface VidMem {
  readonly session: Session;
  /** Its row 0 runs through the whole segment, so an offset serves as an x. */
  readonly screen: MemorySurface;
}

const { routine, procedure } = declarations<VidMem>();

const MODE_13H = 0x13;
const TEXT_MODE = 3;
const IMAGE = [long("TopLeft"), long("ImageSeg"), long("ImageOfs"), long("ImageSize"), int("Width")] as const;
const POSITION = [int("X"), int("Y")] as const;

type ImageArguments = Readonly<Record<(typeof IMAGE)[number]["name"], number>>;

/** The last row may be short. */
function copyImage({ session, screen }: VidMem, values: ImageArguments, toScreen: boolean): void {
  const { TopLeft, ImageSeg, ImageOfs, ImageSize, Width } = values;
  const image = new MemorySurface(session.memory, farPointer(ImageSeg, ImageOfs), Width);
  const size = Width > 0 ? clamp(ImageSize, 0, SEGMENT_SIZE) : 0;
  for (let y = 0; y * Width < size; y++) {
    const row = new Uint8Array(Math.min(Width, size - y * Width));
    if (toScreen) image.readSpan(0, y, row);
    else screen.readSpan(TopLeft, y, row);
    if (toScreen) screen.writeSpan(TopLeft, y, row);
    else image.writeSpan(0, y, row);
  }
  session.charge(size);
}

export const toolkit = defineToolkit({
  name: "vidmem",
  title: "VidMem 1.5",
  unit: "VidMem",
  about: `Geoff Speicher's mode 13h routines for Turbo Pascal. A place on the screen is an offset, y × 320 + x, and an image
is bare pixels.`,
  readings: [
    `The SDK has \`VIDMEM.OBJ\`, for \`{$L}\` and \`external\` declarations. They may be near or far. Turbo Pascal wants
    all eleven, and Free Pascal wants them spelt with the capitals shown here. \`uses VidMem;\` needs none of that.`,
    "Nothing is clipped, and offsets wrap within their segment.",
    "The DAC keeps the low six bits of a level, so 255 is full and reads back as 63.",
  ],
  sdk: { pascalObjects: ["VIDMEM.OBJ"] },
  routines: {
    InitMCGAMode: procedure("Sets mode 13h.", [], ({ session }) => session.video.setMode(MODE_13H)),
    DeInitMCGAMode: procedure("Sets colour text.", [], ({ session }) => session.video.setMode(TEXT_MODE)),
    WriteVidMem: procedure("Draws the pixel at an offset.", [long("OfsVal"), byte("Value")], ({ screen }, values) =>
      screen.set(values.OfsVal, 0, values.Value),
    ),
    ReadVidMem: procedure(
      "Reads the pixel at an offset.",
      [long("OfsVal"), ref(byte)("Color")],
      ({ screen }, { OfsVal, Color }) => (Color.value = screen.get(OfsVal, 0)),
    ),
    SetPaletteColorRGB: procedure(
      "Sets a colour of the DAC.",
      [byte("Number"), byte("RedVal"), byte("GreenVal"), byte("BlueVal")],
      ({ session }, { Number, RedVal, GreenVal, BlueVal }) =>
        session.video.palette.setDac(Number, [RedVal, GreenVal, BlueVal]),
    ),
    GetPaletteColorRGB: procedure(
      "Reads a colour of the DAC.",
      [byte("Number"), ref(byte)("RedVal"), ref(byte)("GreenVal"), ref(byte)("BlueVal")],
      ({ session }, { Number, RedVal, GreenVal, BlueVal }) => {
        [RedVal.value, GreenVal.value, BlueVal.value] = session.video.palette.getDac(Number);
      },
    ),
    WriteImage: procedure("Draws bytes in rows of a width.", IMAGE, (vidmem, image) => copyImage(vidmem, image, true)),
    ReadImage: procedure("Reads rows into bytes.", IMAGE, (vidmem, image) => copyImage(vidmem, image, false)),
    WritePixel: procedure("Draws a pixel.", [...POSITION, byte("Color")], ({ screen }, { X, Y, Color }) =>
      screen.set(X, Y, Color),
    ),
    ReadPixel: procedure(
      "Reads a pixel.",
      [...POSITION, ref(byte)("Color")],
      ({ screen }, { X, Y, Color }) => (Color.value = screen.get(X, Y)),
    ),
    XYtoVM: routine("A position's offset.", POSITION, word, (_, { X, Y }) => Y * SCREEN_WIDTH + X),
  },
  context: (session: Session): VidMem => ({ session, screen: new MemorySurface(session.memory) }),
});
