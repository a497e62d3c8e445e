import { parseAddress } from "../../node/menus/tn3270/address.js";
import { attachTerminal, displayMachine } from "../../node/menus/tn3270/display.js";
import { Terminal3270 } from "../../node/menus/tn3270/terminal.js";
import { Pacer } from "../../pc/pacer.js";
import type { Pc } from "../../pc/pc.js";
import { choice, defineCommand, flag, required, single, UsageError, withDefault } from "../arguments/definition.js";
import { isTerminal } from "../host-streams.js";
import { menuOptions, menuOptionsOf } from "../menu-options.js";
import { hasStopCondition } from "../script.js";
import { Session } from "../session.js";
import { keyScriptOf, runOptions } from "./run.js";

const { keys, "keys-file": keysFile, until, duration, timeout, "screen-text": screenText, screenshot } = runOptions;
const { "transfer-folder": transferFolder, "allow-rexx": allowRexx, "allow-program": allowProgram } = menuOptions;

export const cmmouseCommand = defineCommand({
  name: "cmmouse",
  describe: "Use CM Mouse on a 3270 host, through s3270",
  operands: { host: required(single("HOST or HOST:PORT of a TN3270 server", String)) },
  options: {
    script: required(single("FILE: the primary .BDF file; those that it uses lie beside or below it", String)),
    model: withDefault(choice("The terminal's model, for 24, 32 or 43 rows", ["2", "3", "4"]), "2"),
    "code-page": withDefault(single("NAME: the host's EBCDIC code page", String), "cp037"),
    tls: flag("Connect with TLS, to port 992 unless another is given"),
    ...{ "transfer-folder": transferFolder, "allow-rexx": allowRexx, "allow-program": allowProgram },
    printer: single("FILE: what {printscreen} prints", String),
    ...{ keys, "keys-file": keysFile, until, duration, timeout, "screen-text": screenText, screenshot },
  },
  async run(argv) {
    const address = parseAddress(argv.host, argv.tls ?? false);
    const model = Number(argv.model);
    const script = { keys: keyScriptOf(argv), until: argv.until, duration: argv.duration, timeout: argv.timeout };
    const attended = !hasStopCondition(script);
    if (attended && !((await isTerminal(0)) && (await isTerminal(1)))) {
      throw new UsageError("a session needs a terminal, or else --until or --duration");
    }
    const prepare = async (pc: Pc): Promise<void> => {
      const terminal = new Terminal3270(address, { model, codePage: argv["code-page"] });
      await terminal.connect();
      attachTerminal(pc, terminal, model);
      // The host lives in real time, so a script's seconds must be real ones even when nobody watches.
      if (!attended) pc.runner.throttles.add(new Pacer(pc.board.clock).throttle);
    };
    const launchOptions = {
      ...displayMachine(argv["transfer-folder"]),
      ...menuOptionsOf({ ...argv, cmmouse: argv.script }),
    };
    const outputs = { screenText: argv["screen-text"], screenshot: argv.screenshot, printer: argv.printer };
    const inputs = argv["keys-file"] ? [{ path: argv["keys-file"], role: "the file of --keys-file" }] : [];
    await new Session(launchOptions, { ...script, ...outputs, inputs, paced: true, prepare }).run();
  },
});
