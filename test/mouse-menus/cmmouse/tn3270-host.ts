// A small TN3270 host on the loopback address. RFC 1576 gives the negotiation, and IBM's GA23-0059 the data stream.
import { once } from "node:events";
import { createServer, type AddressInfo, type Socket } from "node:net";

const [IAC, DO, WILL, SB, SE, EOR] = [255, 253, 251, 250, 240, 239];
const [BINARY, TERMINAL_TYPE, END_OF_RECORD] = [0, 24, 25];
const [ERASE_WRITE, ERASE_WRITE_ALTERNATE, RESTORE_KEYBOARD] = [0xf5, 0x7e, 0xc2];
const [SET_ADDRESS, START_FIELD, START_FIELD_EXTENDED, INSERT_CURSOR] = [0x11, 0x1d, 0x29, 0x13];
const COLUMNS = 80;

/** Code page 37 from 40h, with a middle dot for what the tests have no use for. */
const EBCDIC = [
  " ··ä······¢.<(+|&é········!$*);¬-/·········,%_>?·········`:#@'=\"",
  "·abcdefghi·······jklmnopqr·······~stuvwxyz······^·········[]····",
  "{ABCDEFGHI······}JKLMNOPQR······\\·STUVWXYZ······0123456789······",
].join("");
const toEbcdic = (text: string) => [...text].map((own) => (own === "\x1b" ? 0x27 : 0x40 + EBCDIC.indexOf(own)));

const FUNCTION_KEYS = [..."123456789:#@ABCDEFGHI¢.<"].map(
  (own, index) => [toEbcdic(own)[0], `PF${index + 1}`] as const,
);
const AIDS = new Map<number, string>([
  [0x7d, "ENTER"],
  [0x6d, "CLEAR"],
  [0x6c, "PA1"],
  [0x6e, "PA2"],
  [0x6b, "PA3"],
  ...FUNCTION_KEYS,
]);

const KINDS = { label: 0x60, title: 0xe8, input: 0x40, password: 0x4c };

/** The row and column, from 1, of its first character. An input field takes all up to the next field. */
export type Field = [row: number, column: number, kind: keyof typeof KINDS | "yellow", text: string];

export interface Input {
  key: string;
  /** As "row,column". */
  cursor?: string;
  /** The fields that were changed, by where they begin. */
  fields: Record<string, string>;
}

const placeOf = (high: number, low: number) => {
  const address = high & 0xc0 ? ((high & 0x3f) << 6) | (low & 0x3f) : (high << 8) | low;
  return `${Math.floor(address / COLUMNS) + 1},${(address % COLUMNS) + 1}`;
};

function inputOf([aid, high, low, ...rest]: number[]): Input {
  const fields: Input["fields"] = {};
  for (let at = 0, place = ""; at < rest.length; at++) {
    if (rest[at] === SET_ADDRESS) fields[(place = placeOf(rest[++at], rest[++at]))] = "";
    else fields[place] += EBCDIC[rest[at] - 0x40];
  }
  return { key: AIDS.get(aid) ?? String(aid), ...(high === undefined ? {} : { cursor: placeOf(high, low) }), fields };
}

export class Connection {
  terminalType = "";

  constructor(readonly socket: Socket) {}

  /** Unlocks the keyboard, with the cursor in the first input field. */
  show(fields: Field[], alternateSize = false) {
    const first = fields.find(([, , kind]) => kind === "input");
    const orders = fields.flatMap((field) => {
      const [row, column, kind, text] = field;
      const address = (row - 1) * COLUMNS + column - 2;
      const start = kind === "yellow" ? [START_FIELD_EXTENDED, 2, 0xc0, 0x60, 0x42, 0xf6] : [START_FIELD, KINDS[kind]];
      return [
        SET_ADDRESS,
        address >> 8,
        address & 0xff,
        ...start,
        ...(field === first ? [INSERT_CURSOR] : []),
        ...toEbcdic(text),
      ];
    });
    const record = [alternateSize ? ERASE_WRITE_ALTERNATE : ERASE_WRITE, RESTORE_KEYBOARD, ...orders];
    this.socket.write(Uint8Array.from([...record.flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)), IAC, EOR]));
  }
}

/** Gets no input when a terminal has just connected. */
export type Application = (connection: Connection, input?: Input) => unknown;

export function converse(socket: Socket, application: Application) {
  const connection = new Connection(socket);
  const send = (...bytes: number[]) => socket.write(Uint8Array.from(bytes));
  let [unread, record] = [[] as number[], [] as number[]];
  /** Gives the number of bytes that it has used. */
  const takeFirst = ([byte, command, option]: number[]) => {
    if (byte !== IAC || command === IAC) return (record.push(byte), byte === IAC ? 2 : 1);
    if (command === EOR) {
      application(connection, inputOf(record));
      record = [];
    } else if (command === SB) {
      const end = unread.indexOf(SE);
      if (end < 0) return 0;
      connection.terminalType = String.fromCharCode(...unread.slice(4, end - 1));
      send(IAC, DO, END_OF_RECORD, IAC, WILL, END_OF_RECORD, IAC, DO, BINARY, IAC, WILL, BINARY);
      application(connection);
      return end + 1;
    } else if (command >= WILL) {
      if (command === WILL && option === TERMINAL_TYPE) send(IAC, SB, TERMINAL_TYPE, 1, IAC, SE);
      return option === undefined ? 0 : 3;
    }
    return command === undefined ? 0 : 2;
  };
  socket.on("error", () => {});
  socket.on("data", (bytes) => {
    unread.push(...bytes);
    for (let used; unread.length > 0 && (used = takeFirst(unread));) unread = unread.slice(used);
  });
  send(IAC, DO, TERMINAL_TYPE);
}

export async function startHost(application: Application) {
  const inputs: Input[] = [];
  const server = createServer((socket) =>
    converse(socket, (connection, input) => {
      if (input) inputs.push(input);
      application(connection, input);
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { address: `127.0.0.1:${(server.address() as AddressInfo).port}`, inputs, close: () => void server.close() };
}
