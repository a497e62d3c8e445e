import test from "ava";
import { encodeCp437 } from "../../src/base/cp437.js";
import type { InputSource } from "../../src/dos/kernel/console/streams.js";
import { BUFFER, Rig } from "./rig.js";

const [F1, F2, F3, F4, INSERT, DELETE, GREY_UP] = [0x3b00, 0x3c00, 0x3d00, 0x3e00, 0x5200, 0x5300, 0x48e0];

/** Each chunk arrives only when the guest has waited for it. */
function piped(...chunks: string[]) {
  const source = {
    available: new Uint8Array(0),
    consume: (count: number) => void (source.available = source.available.subarray(count)),
    more: () => (chunks.length === 0 ? undefined : Promise.resolve().then(deliver)),
  } satisfies InputSource;
  const deliver = () =>
    void (source.available = Uint8Array.of(...source.available, ...encodeCp437(chunks.shift() ?? "")));
  const rig = new Rig({}, { stdin: source });
  rig.dos.redirectStdin(true);
  return rig;
}

async function settle(rig: Rig) {
  while (!rig.run()) await (rig.board.takeHostWork() ?? Promise.reject(new Error("the call is stuck")));
  return rig.finish();
}

function readLine(rig: Rig, size = 20) {
  rig.memory.write8(rig.at(BUFFER), size);
  rig.call({ ah: 0x0a, dx: BUFFER });
  return rig.text(BUFFER + 2, rig.memory.read8(rig.at(BUFFER + 1)));
}

test("the screen gets tabs expanded, and the host gets the bytes as they were", (t) => {
  const rig = new Rig();
  t.is(rig.write(1, "a\tb\r\n\x1a\0é"), 8);
  rig.write(2, "wrong");
  t.deepEqual([rig.screenRow(0), rig.screenRow(1)], ["a       b", "wrong"]);
  t.deepEqual([rig.stdout, rig.stderr], ["a\tb\r\n\x1a\0é", "wrong"]);
});

test("standard error follows its handle through duplication", (t) => {
  const rig = new Rig();
  const saved = rig.call({ ah: 0x45, bx: 1 }).ax;
  rig.call({ ah: 0x46, bx: 2, cx: 1 });
  rig.call({ ah: 0x09, dx: "error$" });
  rig.call({ ah: 0x46, bx: saved, cx: 1 });
  rig.call({ ah: 0x09, dx: "output$" });
  t.deepEqual([rig.stdout, rig.stderr], ["output", "error"]);
});

test("the echo of function 01h follows redirection", (t) => {
  const rig = new Rig();
  rig.call({ ah: 0x46, bx: rig.create("ECHO"), cx: 1 });
  rig.type("k");
  t.is(rig.call({ ah: 0x01 }).al, 0x6b);
  t.deepEqual([rig.file("ECHO"), rig.screenRow(0)], ["k", ""]);
});

test("a read waits for a key, halted, and an extended key comes as two bytes", (t) => {
  const rig = new Rig();
  rig.begin({ ah: 0x07 });
  t.false(rig.run(1));
  t.true(rig.board.clock.idleTicks > 0.99 * rig.board.clock.ticksPerSecond);
  rig.type(GREY_UP);
  t.deepEqual([rig.finish().al, rig.call({ ah: 0x0b }).al, rig.call({ ah: 0x07 }).al], [0, 0xff, 0x48]);
});

test("function 06h does not wait, and 0Ch drops what was typed ahead", (t) => {
  const rig = new Rig();
  rig.type("\x03bc");
  t.like(rig.call({ ah: 0x06, dx: 0xff }), { al: 3, zero: false });
  t.like(rig.call({ ax: 0x0c06, dx: 0xff }), { al: 0, zero: true });
});

test("a cooked read ends with CR then LF, also a byte at a time, and Ctrl-Z ends the input", (t) => {
  const rig = new Rig();
  rig.type("ax\bb\r\x1a\r");
  t.deepEqual(
    Array.from({ length: 5 }, () => rig.read(0, 1)),
    ["a", "b", "\r", "\n", ""],
  );
  t.deepEqual([rig.screenRow(0), rig.screenRow(1)], ["ab", "^Z"]);
});

test("a raw read neither echoes nor edits", (t) => {
  const rig = new Rig();
  rig.call({ ax: 0x4401, bx: 0, dx: 0xf3 });
  rig.type("a\b\x03");
  t.is(rig.read(0, 3), "a\b\x03");
  t.is(rig.stdout, "");
});

test("a line is cut to its buffer, and Esc starts it again", (t) => {
  const rig = new Rig();
  rig.type("no\x1babcde\r");
  t.is(readLine(rig, 4), "abc");
  t.is(rig.stdout, "no\\\r\nabc\x07\x07\r");
});

test("the function keys copy from the line before", (t) => {
  const rig = new Rig();
  const edit = (...keys: (string | number)[]) => (rig.type(...keys, "\r"), readLine(rig));
  t.is(edit("copy a b"), "copy a b");
  t.is(edit(F2, "a", "x", F3), "copy x b");
  t.is(edit(F1, INSERT, "--", DELETE, F3), "c--py x b");
  t.is(edit(F4, "x", F3), "x b");
});

test("a read of the pipe waits until it is full or the input has ended, and takes no emulated time to wait", async (t) => {
  const ticks = [];
  for (const rig of [piped("ab", "cd", "ef"), piped("abcdef")]) {
    const { board, cpu } = rig;
    const start = board.clock.now;
    rig.begin({ ah: 0x3f, bx: 0, cx: 5, dx: BUFFER });
    for (let step = 0; step < 10 && cpu.ax !== 5; step++) {
      board.runUntil(board.clock.now + 1);
      await board.takeHostWork();
    }
    ticks.push(board.clock.now - start);
    t.is(rig.text(BUFFER, rig.finish().ax), "abcde");
    t.deepEqual([rig.read(0, 5), rig.read(0, 5)], ["f", ""]);
    t.is(rig.call({ ax: 0x4400, bx: 0 }).dx & 0x80, 0);
  }
  t.is(ticks[0], ticks[1]);
});

test("while the writer is silent, a small read returns its whole lines and any other read waits", (t) => {
  const finishes = (text: string, cx: number) => {
    const stdin = {
      available: encodeCp437(text),
      consume: (count: number) => void (stdin.available = stdin.available.subarray(count)),
      more: (blocking: boolean) => (blocking ? new Promise<void>(() => {}) : undefined),
    };
    const rig = new Rig({}, { stdin });
    rig.dos.redirectStdin(true);
    rig.begin({ ah: 0x3f, bx: 0, cx, dx: BUFFER });
    return rig.run();
  };
  t.deepEqual([finishes("a\n", 512), finishes("a\nb", 512), finishes("a\n", 4096)], [true, false, false]);
});

test("a program can seek in the pipe", async (t) => {
  const rig = piped("abc", "def");
  rig.begin({ ax: 0x4202, bx: 0, cx: 0, dx: 0 });
  t.is((await settle(rig)).ax, 6);
  rig.call({ ax: 0x4200, bx: 0, cx: 0, dx: 1 });
  t.is(rig.read(0, 9), "bcdef");
});

test("lines from the pipe may end in LF, CRLF or nothing; then come Ctrl-Z and the keyboard", async (t) => {
  const rig = piped("one\ntwo\r\n\nlast");
  rig.begin({ ah: 0x0b });
  t.is((await settle(rig)).al, 0xff);
  rig.type("typed\r");
  t.deepEqual(
    Array.from({ length: 6 }, () => readLine(rig)),
    ["one", "two", "", "last", "\x1a", "typed"],
  );
});

test("the printer gets its bytes through INT 17h", (t) => {
  const rig = new Rig();
  let printed = "";
  rig.chipset.printer.sent.listen((byte) => (printed += String.fromCharCode(byte)));
  rig.call({ ah: 0x05, dx: 0x41 });
  rig.write(rig.open("LPT1"), "bc");
  t.is(printed, "Abc");
});
