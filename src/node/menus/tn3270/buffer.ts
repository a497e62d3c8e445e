// The cells of a 3270's screen, from what s3270's ReadBuffer(Unicode) prints.
// The codes are those of the 3270 Data Stream Programmer's Reference (GA23-0059), chapter 4.

/** The names of extended attributes. */
const enum Kind {
  Field = "c0",
  Highlighting = "41",
  Colour = "42",
}

const enum FieldBits {
  Display = 0x0c,
  Intensified = 0x08,
  Hidden = 0x0c,
  Protected = 0x20,
}

const enum Colour {
  Blue = 0xf1,
  Red = 0xf2,
  Green = 0xf4,
  White = 0xf7,
}

const REVERSE_VIDEO = 0xf2;
/** The PC's colours for F1h to F7h: blue, red, pink, green, turquoise, yellow and white. */
const PC_COLOURS = [9, 12, 13, 10, 11, 14, 15];
const DARK = 0x07;

export interface HostCell {
  readonly character: string;
  /** As a PC's text screen has it. */
  readonly attribute: number;
}

type Attributes = Partial<Record<Kind, number>>;

function attributesIn(order: string): Attributes {
  return Object.fromEntries(
    [...order.matchAll(/(\w\w)=(\w\w)/g)].map(([, kind, value]) => [kind, parseInt(value, 16)]),
  );
}

/** Without a colour of its own, a field has one of the four of a 3279. */
function baseColour(bits: number): Colour {
  const intensified = (bits & FieldBits.Display) === FieldBits.Intensified;
  if (bits & FieldBits.Protected) return intensified ? Colour.White : Colour.Blue;
  return intensified ? Colour.Red : Colour.Green;
}

function cellOf(code: string, field: Attributes, own: Attributes): HostCell {
  const bits = field[Kind.Field] ?? 0;
  const chosen = own[Kind.Colour] || field[Kind.Colour] || baseColour(bits);
  const colour = PC_COLOURS[chosen - Colour.Blue] ?? PC_COLOURS[baseColour(bits) - Colour.Blue];
  const reversed = (own[Kind.Highlighting] || field[Kind.Highlighting]) === REVERSE_VIDEO;
  const character = String.fromCharCode(parseInt(code, 16) || 0);
  // A password stays off the screen, and so out of scripts and the clipboard.
  const isShown = (bits & FieldBits.Display) !== FieldBits.Hidden && /\P{C}/u.test(character);
  return { character: isShown ? character : " ", attribute: reversed ? (colour & DARK) << 4 : colour };
}

export function readCells(rows: readonly string[]): HostCell[][] {
  const orders = rows.map((row) => row.trim().split(" "));
  const startsField = (order: string): boolean => order.startsWith("SF(");
  // The last field goes on from the end of the screen to its start.
  let field = attributesIn(orders.flat().findLast(startsField) ?? "");
  let own: Attributes = {};
  return orders.map((row) =>
    row.flatMap((order) => {
      if (order.startsWith("SA(")) {
        own = { ...own, ...attributesIn(order) };
        return [];
      }
      if (!startsField(order)) return [cellOf(order, field, own)];
      field = attributesIn(order);
      return [cellOf("", {}, {})];
    }),
  );
}
