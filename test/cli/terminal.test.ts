// The command as a person sees it, in a real terminal.
import test, { type ExecutionContext } from "ava";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseChord, strokeOfChord } from "../../src/scripting/key-script.js";
import { decodeInput } from "../../src/node/terminal/decode-input.js";
import { PROGRAMS, SPIN, TALLY } from "../support/programs/programs.js";
import { REALMODE, realmode, scratchFolder } from "../support/command-line.js";
import { testNeeding } from "../support/needs.js";
import { command } from "../support/prerequisites.js";
import { openTerminal } from "../support/outside/tmux.js";

const inTerminal = testNeeding(command("tmux")).serial;

const runInTerminal = (t: ExecutionContext, args: string) => openTerminal(t, `'${REALMODE}' run ${args}`);

inTerminal("a console program prints Unicode in line, and its control codes stay text", async (t) => {
  const terminal = runInTerminal(t, `${PROGRAMS}/tail.com -- é "$(printf '\\033[2J')"`);
  await terminal.endsWith(7);
  await terminal.shows(/^ é ←\[2J▒\nrealmode: the program seems to need ANSI\.SYS; run it with --ansi\n\[status/);
});

inTerminal("a console program gets keys without leaving the ordinary screen", async (t) => {
  const terminal = runInTerminal(t, `${PROGRAMS}/keys.com`);
  await terminal.shows(/Ready:/);
  await sleep(200);
  terminal.press("a", "F5", "M-x", "BSpace");
  await terminal.shows(/Ready: 1E61 3F00 2D00 0E08/);
  await terminal.hasModes("0101");
  terminal.press("Escape");
  await terminal.endsWith(3);
});

inTerminal("a restored program is shown before it draws anything", async (t) => {
  const saved = join(scratchFolder(t), "saved");
  await realmode(["run", TALLY, "--keys", "{Up}{wait 100}", "--until", "Count: 01", "--snapshot", saved]);
  await runInTerminal(t, `${TALLY} --restore '${saved}'`).shows(/░║ +Count: 01 +║░/);
});

inTerminal("a full-screen program is shown in colour, and gets keys and clicks", async (t) => {
  const terminal = runInTerminal(t, TALLY);
  await terminal.shows(/░║ +Count: 00 +║░[^]*Ctrl\+] quits/);
  await terminal.hasModes("1010");
  t.regex(terminal.colours(), /48;2;0;170;0m\[ More ]/);
  terminal.press("Up");
  terminal.send("\x1b[<0;29;14M\x1b[<0;29;14m");
  await terminal.shows(/Count: 02/);
  terminal.press("Escape");
  await terminal.endsWith(0);
});

inTerminal("graphics show as half-blocks, and the quit key ends the run", async (t) => {
  const terminal = runInTerminal(t, `${PROGRAMS}/paint.com`);
  await terminal.shows(/▀{60}/);
  t.regex(terminal.colours(), /38;2;170;0;0/);
  terminal.press("C-]");
  await terminal.endsWith(130);
});

inTerminal("the terminal is restored after a signal and after the timeout", async (t) => {
  const killed = runInTerminal(t, TALLY);
  await killed.shows(/Count/);
  process.kill(killed.child(), "SIGTERM");
  await killed.endsWith(143);
  await runInTerminal(t, `${TALLY} --timeout 1`).endsWith(124);
});

inTerminal("Ctrl+C stops a busy console program", async (t) => {
  const folder = scratchFolder(t, { "spin.com": SPIN });
  const terminal = runInTerminal(t, `${folder} --exec 'ECHO busy' --exec SPIN`);
  await terminal.shows(/busy/);
  terminal.press("C-c");
  await terminal.endsWith(130);
});

inTerminal("show() puts a scripted machine on the terminal", async (t) => {
  const script = `
    import { launch, show } from ${JSON.stringify(resolve("dist/index.js"))};
    const pc = await launch({ target: ${JSON.stringify(TALLY)} });
    await Promise.all([show(pc), pc.keyboard.press("Up", "Up")]);
    process.exitCode = 5;`;
  const terminal = openTerminal(t, join(scratchFolder(t, { "show.mjs": script }), "show.mjs"));
  await terminal.shows(/Count: 02/);
  terminal.press("C-]");
  await terminal.endsWith(5);
});

inTerminal("a guest cannot command the terminal through its serial port or printer", async (t) => {
  const folder = scratchFolder(t, { "SEND.TXT": "<\x1b]0;title\x07\x1b[2J>\r\n" });
  const copies = ["COM1", "LPT1"].map((port) => `--exec "COPY /B SEND.TXT ${port} >NUL"`).join(" ");
  const terminal = openTerminal(t, `${REALMODE} run ${folder} --serial - --printer /dev/tty ${copies}`);
  await terminal.shows(/^(<←\]0;title←\[2J>\n){2}/);
  await terminal.endsWith(0);
});

test("a terminal's sequences become keys, also when they arrive in pieces", (t) => {
  const keys = {
    "\x1b[A": "Up",
    "\x1bOP": "F1",
    "\x1b[[E": "F5",
    "\x1b[1;5D": "Ctrl+Left",
    "\x1b[24;2~": "Shift+F12",
    "\x1b[Z": "Shift+Tab",
    "\x1bf": "Alt+F",
    "\x7f": "Backspace",
    "\x01": "Ctrl+A",
  };
  for (const [text, name] of Object.entries(keys)) {
    t.deepEqual(decodeInput(text), {
      events: [{ kind: "key", stroke: strokeOfChord(parseChord(name)), text }],
      rest: "",
    });
  }
  t.deepEqual(decodeInput("\x1b[<0;2"), { events: [], rest: "\x1b[<0;2" });
  t.like(decodeInput("\x1b", true).events, [{ stroke: strokeOfChord(parseChord("Esc")) }]);
  t.deepEqual(decodeInput("\x1b[<2;5;7m").events, [{ kind: "mouse", column: 4, row: 6, button: 1, down: false }]);
  t.deepEqual(decodeInput("\x1b[99~").events, []);
});
