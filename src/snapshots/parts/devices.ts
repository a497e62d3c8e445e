// The chips of the system board, and the cards other than video.
import { storedFormat } from "../../base/stored/format.js";
import * as shape from "../../base/stored/shape.js";
import { byteList, moment, momentOrNever } from "./units.js";

const { boolean, byte, bytes, fixedList, integer, list, nullable, oneOf, record, word } = shape;

const nibble = integer(0, 0xf);

const interruptController = storedFormat(
  record({
    lines: byte,
    requests: byte,
    inService: byte,
    mask: byte,
    vectorBase: integer(0, 0xf8),
    first: integer(0, 7),
    icw1: byte,
    nextIcw: integer(0, 4),
    autoEoi: boolean,
    rotateOnAutoEoi: boolean,
    specialMask: boolean,
    readInService: boolean,
    polled: boolean,
  }),
);

const LONGEST_COUNT = 0x1_0000;
/** A square wave that takes over in its low half is reckoned from half a period earlier, which may be before 0. */
const countdown = nullable(record({ count: integer(1, LONGEST_COUNT), start: integer(-LONGEST_COUNT, 2 ** 52) }));

const timerCounter = storedFormat(
  record({
    control: integer(0, 0x3f),
    gate: boolean,
    written: integer(0, LONGEST_COUNT),
    loadedAt: momentOrNever,
    run: countdown,
    nextRun: countdown,
    stoppedAt: momentOrNever,
    idleCount: word,
    lowByte: nullable(byte),
    readHighNext: boolean,
    latchedBytes: list(byte, 2),
    latchedStatus: nullable(byte),
  }),
);

export const joystickPosition = record({ x: shape.number(), y: shape.number(), button1: boolean, button2: boolean });

export const DEVICE_PARTS = {
  "pic.master": interruptController,
  "pic.slave": interruptController,
  pit: storedFormat(record({ systemControl: nibble })),
  "pit.0": timerCounter,
  "pit.1": timerCounter,
  "pit.2": timerCounter,
  dma: storedFormat(
    record({
      channels: fixedList(record({ address: word, count: word, baseAddress: word, baseCount: word, mode: byte }), 4),
      pages: bytes(16),
      masks: nibble,
      command: byte,
      finished: nibble,
      highByteNext: boolean,
    }),
  ),
  rtc: storedFormat(record({ ram: bytes(0x80), index: integer(0, 0x7f), cycle: moment })),
  keyboard: storedFormat(
    record({
      codes: byteList,
      replies: byteList,
      held: shape.map(word, word),
      scanning: boolean,
      command: byte,
      typematic: byte,
      newest: word,
    }),
  ),
  keyboardController: storedFormat(
    record({
      ram: bytes(32),
      output: byte,
      outputFull: boolean,
      lastWasCommand: boolean,
      command: byte,
      wireFreeAt: moment,
    }),
  ),
  gamePort: storedFormat(record({ sticks: fixedList(nullable(joystickPosition), 2), pulseEnds: fixedList(moment, 4) })),
  serial: storedFormat(
    record({
      divisor: word,
      enabled: nibble,
      fifoControl: byte,
      lineControl: byte,
      modemControl: integer(0, 0x1f),
      modemChanges: nibble,
      scratch: byte,
      overrun: boolean,
      transmitted: boolean,
      received: list(byte, 16),
      incoming: byteList,
    }),
  ),
  printer: storedFormat(record({ data: byte, control: byte })),
  /** It keeps nothing, and is a part only so that a restore starts it afresh. */
  mixer: storedFormat(oneOf(null)),
  opl2: storedFormat(
    record({ registers: bytes(0x100), address: byte, flags: byte, overflows: fixedList(momentOrNever, 2) }),
  ),
  soundBlaster: storedFormat(
    record({
      received: list(byte, 2),
      replies: byteList,
      lastReply: byte,
      inReset: boolean,
      interrupting: boolean,
      irq: integer(0, 15),
      testRegister: byte,
      challengeSum: byte,
      challengeKey: byte,
      challengeAnswered: boolean,
    }),
  ),
  "soundBlaster.stream": storedFormat(
    record({
      kind: oneOf("play", "record", "silence"),
      bits: oneOf(2, 3, 4, 8),
      reference: boolean,
      repeat: boolean,
      remaining: integer(0, 0x1_0000),
      paused: boolean,
      nextAt: moment,
      blockSize: integer(1, 0x1_0000),
      samplePeriod: integer(1, 0x100),
      speakerOn: boolean,
    }),
  ),
};
