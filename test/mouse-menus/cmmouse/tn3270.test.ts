// `realmode cmmouse`, with a real s3270 and a host that each test starts on the loopback address.
import test, { type ExecutionContext } from "ava";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseAddress } from "../../../src/node/menus/tn3270/address.js";
import { readCells } from "../../../src/node/menus/tn3270/buffer.js";
import { REALMODE, realmode, scratchFolder } from "../../support/command-line.js";
import { command, testNeeding } from "../../support/needs.js";
import { openTerminal } from "../../support/outside/tmux.js";
import { startHost, type Application, type Field } from "./tn3270-host.js";

const S3270 = command("s3270");
const withS3270 = testNeeding(S3270);

const panel = (message: string, more: Field[] = []): Field[] => [
  [1, 30, "title", "PRIMARY MENU"],
  [2, 2, "label", "Option ===>"],
  [2, 14, "input", ""],
  [3, 2, "label", "Name"],
  [3, 14, "input", "one two three"],
  [3, 40, "label", "Password"],
  [3, 50, "password", "hidden"],
  [3, 60, "label", ""],
  [5, 4, "label", "1  Browse"],
  [6, 4, "label", "2  Edit"],
  ...more,
  [20, 2, "title", message],
  [24, 2, "label", "PF1=Help  PF3=End  PF12=Cancel"],
];

/** Counts the inputs on its screen. */
function counting(more: Field[] = [], delayMs = 0): Application {
  let count = 0;
  return (connection) => setTimeout(() => connection.show(panel(`Input ${count++}.`, more)), count && delayMs);
}

async function session(t: ExecutionContext, application: Application, bdf: string, keys: string, ...more: string[]) {
  const host = await startHost(application);
  t.teardown(host.close);
  const folder = scratchFolder(t, { "host.bdf": bdf });
  const options = ["--script", join(folder, "host.bdf"), "--keys", keys, "--screen-text", "-", "--timeout", "110"];
  return { ...host, ...(await realmode(["cmmouse", host.address, ...options, "--until", "", ...more])) };
}

const CLICK = "{until Input 0}{click 9,9}";

withS3270("a script's PF and PA keys, Clear and Enter reach the host in turn, however slow it is", async (t) => {
  const bdf = 'BUTTON LEFT "[pf1][pf12][pf13][pf24][pa1][pa2][pa3][clear]x[enter]"';
  const { status, stderr, inputs } = await session(t, counting([], 150), bdf, `${CLICK}{until Input 9}`);
  t.deepEqual([status, stderr], [0, ""]);
  t.is(inputs.map(({ key }) => key).join(" "), "PF1 PF12 PF13 PF24 PA1 PA2 PA3 CLEAR ENTER");
  t.deepEqual(inputs[8].fields, { "2,14": "x" });
});

withS3270("the field keys move and edit as on a 3270", async (t) => {
  const scripts = {
    "[tab][wordright][worddel]": { cursor: "3,18", fields: { "3,14": "one three" } },
    "[newline][fastright][right][eraseeof][backspace]ä": { cursor: "3,17", fields: { "3,14": "onä" } },
    "[tab][insert]a[delete][reset][eof]!": { cursor: "3,28", fields: { "3,14": "ane two three!" } },
    "[backtab]pw[home]1": { cursor: "2,15", fields: { "2,14": "1", "3,50": "pwdden" } },
    "{seek}[up][left]": { cursor: "9,9", fields: {} },
    "{rowcol 3 18}[fldext]": { cursor: "3,50", fields: { "3,14": "one " } },
  };
  const bdf = `BUTTON LEFT "${Object.keys(scripts).join("[enter]+\n")}[enter]"`;
  const { inputs } = await session(t, counting(), bdf, `${CLICK}{until Input 6}`);
  t.deepEqual(
    inputs,
    Object.values(scripts).map((input) => ({ key: "ENTER", ...input })),
  );
});

withS3270("hot spots read the host's screen, and the waits wait for it", async (t) => {
  const bdf = `SCREEN 1 1 LINE 3270 "PRIMARY MENU"
    AREA 5 1 6 0
      BUTTON LEFT "&{word first}[enter]{hostwait 60}{&chars 20 2 7}[pf2]{search for 'Input 2' wait 60}{&srow}[pf3]"
    AREA 0 1 0 0
      BUTTON LEFT "{pfkey}"`;
  const keys = "{until Input 0}{click 8,5}{until Input 3}{click 26,23}{until Input 4}";
  const { inputs } = await session(t, counting([], 1200), bdf, keys);
  t.deepEqual(
    inputs.map(({ key, fields }) => [key, ...Object.values(fields)].join(" ")),
    ["ENTER 2", "PF2 Input 1", "PF3 20", "PF12"],
  );
});

withS3270("{vmwait} outlasts a VM console that unlocks the keyboard early", async (t) => {
  const vm: Application = (connection, input) => {
    if (input?.key === "PF1") return connection.show(panel("Done"));
    connection.show([
      [1, 2, "label", input ? "office" : "Ready; Input 0"],
      [23, 2, "input", ""],
      [24, 61, "label", "RUNNING   VM1"],
    ]);
    if (input) setTimeout(() => connection.show(panel("Office")), 400);
  };
  const bdf = 'BUTTON LEFT "{vmwait 60}office[enter]{vmwait 60}{&word at 20 2}[pf1]"';
  const { inputs } = await session(t, vm, bdf, `${CLICK}{until Done}`);
  t.deepEqual(inputs[1].fields, { "2,14": "Office" });
});

withS3270("text stays text on its way from the screen to s3270, and a password stays hidden", async (t) => {
  const mark = join(scratchFolder(t), "mark");
  const hostile = '\\n\\pf3") Enter() [pf3]{sys x}';
  const typed = `") Execute("touch ${mark}")`.slice(0, 60);
  const bdf = `BUTTON LEFT "&{chars 9 2 ${hostile.length}}&{break}<&{chars 3 50 6}>[enter]${typed}[enter]"`;
  const shown: Field[] = [
    [9, 2, "label", hostile],
    [10, 2, "label", "\x1b[2J"],
  ];
  const { inputs, stdout } = await session(t, counting(shown), bdf, `${CLICK}{until Input 2}`);
  t.deepEqual(
    inputs.map(({ fields }) => fields),
    [{ "2,14": `${hostile}<      >` }, { "2,14": typed }],
  );
  t.false(existsSync(mark));
  t.true(stdout.includes(hostile));
  t.false(stdout.includes("hidden") || stdout.includes("\x1b"));
});

withS3270("a key that a protected field refuses ends its script", async (t) => {
  const bdf = 'BUTTON LEFT "{rowcol 5 5}abc[enter]{null}[pf1]"';
  const keys = `${CLICK}{until [ OK ]}{Enter}{Home}ok{Shift+F2}{until Input 1}`;
  const { inputs, stderr } = await session(t, counting(), bdf, keys);
  t.regex(stderr, /host.bdf:1:14: the host's screen does not take that key at row 5, column 5\n$/);
  t.deepEqual(inputs, [{ key: "PF14", cursor: "2,16", fields: { "2,14": "ok" } }]);
});

withS3270("a larger model has more rows, and scripts count back from its last", async (t) => {
  const tall: Application = (connection, input) =>
    connection.show([...panel(`Input ${input ? 1 : 0}`), [43, 2, "label", connection.terminalType]], true);
  const bdf = 'BUTTON LEFT "&{rows} &{chars 0 2 10}[enter]"';
  const { inputs, stdout } = await session(t, tall, bdf, `${CLICK}{until Input 1}`, "--model", "4");
  t.deepEqual(inputs[0].fields, { "2,14": "43 IBM-3279-4" });
  t.regex(stdout.split("\n")[42], /IBM-3279-4/);
});

testNeeding(S3270, command("regina", "regina-rexx"))("REXX's drive C: is the transfer folder, or absent", async (t) => {
  const folder = scratchFolder(t, { "name.txt": "Ada" });
  const bdf = `BUTTON LEFT "&{rexx call lineout 'log.txt', '&{word at 1 30}'; exit linein('name.txt')}[enter]"`;
  const granted = ["--allow-rexx", "--transfer-folder", folder];
  const { inputs } = await session(t, counting(), bdf, `${CLICK}{until Input 1}`, ...granted);
  const log = readdirSync(folder).find((name) => /^log/i.test(name)) ?? "";
  t.deepEqual([inputs[0].fields, readFileSync(join(folder, log), "utf8")], [{ "2,14": "Ada" }, "PRIMARY\r\n"]);
  t.regex((await session(t, counting(), bdf, `${CLICK}{wait 500}`, "--allow-rexx")).stderr, /there is no drive C:/);
});

withS3270("a dropped connection, a refused one and an unknown code page each get one line", async (t) => {
  const hangingUp: Application = (connection, input) =>
    input ? connection.socket.destroy() : connection.show(panel("Input 0"));
  const dropped = await session(t, hangingUp, 'BUTTON LEFT "[enter]"', `${CLICK}{until never}`);
  t.like(dropped, { status: 125, stderr: `realmode: ${dropped.address} has closed the connection\n` });

  const script = join(scratchFolder(t, { "a.bdf": "" }), "a.bdf");
  const connect = (...more: string[]) =>
    realmode(["cmmouse", dropped.address, "--script", script, "--until", "x", ...more]);
  t.like(await connect("--code-page", "cp9"), {
    status: 125,
    stderr: 'realmode: s3270 has no code page "cp9"; "s3270 -v" lists them\n',
  });
  dropped.close();
  t.like(await connect(), {
    status: 125,
    stderr: `realmode: cannot connect to ${dropped.address}: the connection was refused; check the port, and that the server is running\n`,
  });
});

test("without s3270, or without a terminal, the command says what it needs", async (t) => {
  const host = await startHost(() => {});
  t.teardown(host.close);
  const folder = scratchFolder(t, { "a.bdf": "" });
  const args = ["cmmouse", host.address, "--script", join(folder, "a.bdf")];
  const { status, stderr } = spawnSync(process.execPath, [REALMODE, ...args, "--until", "x"], {
    env: { PATH: folder },
    encoding: "utf8",
  });
  t.deepEqual(
    [status, stderr],
    [125, "realmode: a 3270 session needs s3270; install it, as with apt-get install s3270\n"],
  );
  t.regex((await realmode(args)).stderr, /^realmode: a session needs a terminal, or else --until or --duration; .*\n$/);
});

test("only a host's name and port pass for an address", (t) => {
  t.deepEqual(parseAddress("mvs.example", false), { host: "mvs.example", port: 23, tls: false });
  t.deepEqual(parseAddress("[::1]", true), { host: "::1", port: 992, tls: true });
  for (const text of ["", "-e sh", "lu@host", "L:host", "host:0", "host:65536", 'a") Quit("', "a\nb", "[a]"]) {
    t.throws(() => parseAddress(text, false), { message: /is not a host/ }, text);
  }
});

test("fields have a 3279's colours, and the last goes round to the first cell", (t) => {
  const row = "0041 SF(c0=c0) 0042 SF(c0=c8) 0043 SF(c0=e0,42=f6) 0044 SA(41=f2) 0045 SA(41=00) SF(c0=e8) 001b";
  const [cells] = readCells([row]);
  t.is(cells.map(({ character }) => character).join(""), "A B C DE  ");
  t.deepEqual(
    [0, 2, 4, 6, 7].map((column) => cells[column].attribute),
    [0x0f, 0x0a, 0x0c, 0x0e, 0x60],
  );
});

testNeeding(S3270, command("tmux"))("in a terminal, the example's mouse and the keyboard work the host", async (t) => {
  const host = await startHost(counting([[9, 2, "label", "\x1b[2Jstill here"]]));
  t.teardown(host.close);
  const terminal = openTerminal(t, `'${REALMODE}' cmmouse ${host.address} --script examples/menus/host.bdf`);
  const click = (column: number, row: number, button = 0) =>
    terminal.send(`\x1b[<${button};${column};${row}M\x1b[<${button};${column};${row}m`);
  await terminal.shows(/PRIMARY MENU.*\[2Jstill here.*Input 0/s);
  await terminal.hasModes("1110");
  click(17, 24);
  await terminal.shows(/Input 1/);
  terminal.press("h", "i", "Tab", "C-End", "M-2");
  await terminal.shows(/Input 2/);
  click(30, 10, 2);
  await terminal.shows(/│ Enter /);
  click(34, 12);
  await terminal.shows(/Input 3/);
  terminal.press("C-]");
  await terminal.endsWith(130);
  t.is(host.inputs.map(({ key }) => key).join(" "), "PF3 PA2 ENTER");
});
