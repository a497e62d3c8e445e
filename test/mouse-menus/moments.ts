// The moments at which the snapshots in samples/ were saved, and how each goes on to its end.
import { readFileSync } from "node:fs";
import type { LaunchOptions } from "../../src/node/launch.js";
import type { Machine } from "../../src/scripting/machine.js";

export interface Moment {
  options?: LaunchOptions;
  /** Files for C:, beside PAD. */
  files: Record<string, string>;
  exec: string[];
  before(machine: Machine): Promise<unknown>;
  after(machine: Machine): Promise<unknown>;
  /** What the screen shows at the end. */
  shows: RegExp;
}

export const PAD_FILE = { "PAD.COM": new Uint8Array(readFileSync("examples/menus/pad.com")) };

const withCmMouse = (bdf: string, more = {}) => ({
  files: { "CMMOUSE/CMMOUSE.BDF": bdf, ...more },
  exec: ["CMMOUSE quiet=yes", "PAD"],
});
const playing = (script: string) => (machine: Machine) => machine.play(script);

/** A journal of these holds the steps of every word that needs nothing from outside the machine. */
const EVERY_WORD = [
  "{set a &{word at 0 1}&{num at 0 1}&{chars 1 1 3}&{hrow}&{mcol}&{sid}&{rows}&{env none}&{math '6' * '7'}}",
  "{beep}{null}{lock on}{pause 5}{lock off}{rowcol 5 3}ab[left]{hostwait 1}{hw}{vmwait 1}",
  "{seek}{seekelse}{seekcol 2}{seekrow 6}{unseek}{mrowcol 25 1}{pfkey}{mrowcol 4 1}{pfkeyrev last}",
  "{search for 'ab' wait 1}{search for 'none' noquit}{if '{&srow}' = '5' {then}{set b {&str upper 'yes'}}{else}{quit}}",
  "{clip from 1 1 1 3}{clip to 8 1}{clip undo}{clip paste}{clip cancel}{clip paste}{clip place}",
  "{clip copy}{clip copyappend}{clip cut}{clip clear}{clip unmark}{printscreen}",
  "{switchto *}{win * show}{sysmenu}{mmenu}{sys none}{?Go on?}{map}{set c {&popup first}}{editmmm}",
  "{rowcol 12 1}{&var a} {&var b} {&var c} {&?Name|$name}.",
].join("+\n");

export const MOMENTS: Record<string, Moment> = {
  "rat-menu": {
    files: { "PAD.MNU": readFileSync("examples/menus/pad.mnu", "utf8") },
    exec: ["MOUSEKB /Q /X /A0", "MKRAT PAD", "RAT PAD", "PAD"],
    async before(machine) {
      await machine.waitForText("F3=Exit");
      await machine.mouse.down({ button: "right" });
      await machine.play("{move 40,13}{move 42,13}{until Dear Sir}");
    },
    async after(machine) {
      await machine.play("{move 43,13}{click 43,13}");
      await machine.mouse.up({ button: "right" });
    },
    shows: /^PAD\n\nDear Sir,\n+F1=Help/,
  },
  "cm-menu": {
    ...withCmMouse('SCREEN 1 1 EXACT * "PAD"\nAREA 3 1 9 0\nBUTTON LEFT "<{&popup first}>"', {
      "CMMOUSE/FIRST.MMM": 'BAR KEEP\nSET n "&{mrow}"\nDOIF "a" = "a"\nLINE "More"&{popup second}\nENDIF',
      "CMMOUSE/SECOND.MMM": 'TITLE "Row &{var n}"\nLINE "One"1\nLINE\nLINE RED "Two"&{var n}',
    }),
    before: playing("{until F3=Exit}{click 20,5}{until More}{Enter}{until Row 6}{Down}"),
    after: playing("{Enter}"),
    shows: /^PAD\n\n<6>\n+F1=Help/,
  },
  "cm-words": {
    ...withCmMouse(`BUTTON LEFT "${EVERY_WORD}"`, { "CMMOUSE/FIRST.MMM": 'LINE "Pick"picked' }),
    before: playing(
      "{until F3=Exit}{click 9,9}{until Go on}{Enter}{until Screen map}{Esc}{until Pick}{Enter}{until Name}Ad",
    ),
    after: playing("a{Enter}"),
    shows: /^F11PAD310A2542 YES picked Ada\.$/m,
  },
  "cm-loading": {
    ...withCmMouse("INCLUDE ask\nDOIF '&{var id}' = 'ada'\nBUTTON LEFT \"Dear &{var id}\"\nENDIF", {
      "CMMOUSE/CMMOUSE.DEF": 'SET question "Your ID"',
      "CMMOUSE/ASK.BDF": 'SET id "&{?&{var question}}"',
    }),
    before: playing("{until Your ID}A"),
    after: playing("da{Enter}{until F3=Exit}{click 5,5}"),
    shows: /^Dear Ada$/m,
  },
  "cm-waiting": {
    ...withCmMouse("BUTTON RIGHT \"{lock on}{search for 'never' wait 3 noquit}{clip copy}{clip to 5 1}\""),
    async before(machine) {
      await machine.waitForText("F3=Exit");
      await machine.mouse.drag({ x: 0, y: 0 }, { x: 2, y: 0 });
      await machine.play("{rightclick 9,9}!");
    },
    after: playing("{wait 3000}"),
    shows: /^PAD\n\n\n\nPAD!$/m,
  },
  "cm-rexx": {
    ...withCmMouse("BUTTON LEFT \"&{rexx call CmmGetScreen 1; call CmmExec 'x'; exit ask(strip(screen.1))}\"", {
      "CMMOUSE/ASK.CMD": "/* REXX */\nreturn arg(1) CmmPrompt('Name')",
    }),
    options: { allowRexx: true },
    before: playing("{until F3=Exit}{click 9,9}{until Name}Ad"),
    after: playing("a{Enter}"),
    shows: /^xPAD Ada$/m,
  },
};
