import test from "ava";
import { choice, defineCommand, flag, repeatable, required, single } from "../../src/cli/arguments/definition.js";
import { helpFor } from "../../src/cli/arguments/help.js";
import { readArguments } from "../../src/cli/arguments/read.js";
import { runCommand } from "../../src/cli/commands/run.js";

function read(line: string, command = runCommand) {
  const request = readArguments(command, line.split(" "));
  if (request.wants !== "run") return request.wants;
  const given = Object.entries(request.values).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), ...(request.dosArguments.length > 0 && { dos: request.dosArguments }) };
}

test("every spelling that the first release took means the same", (t) => {
  const expected = { target: "A.COM", "screen-text": "-", xms: false };
  t.deepEqual(read("A.COM --screen-text - --no-xms"), expected);
  t.deepEqual(read("--xms false --screenText - A.COM"), expected);
  t.deepEqual(read("--screen-text x --xms --target A.COM --screen-text=- --xms=false"), expected);
  t.deepEqual(read("--exec --help --exec=A=B --until true -- --version -- 007"), {
    exec: ["--help", "A=B"],
    until: "true",
    dos: ["--version", "--", "007"],
  });
  t.deepEqual([read("--bogus -h"), read("A.COM --version")], ["help", "version"]);
});

test("each flag takes the usual words for on and off, and no others", (t) => {
  for (const [name] of Object.entries(runCommand.options).filter(([, { kind }]) => kind === "flag")) {
    for (const word of ["1", "yes", "ON", "True"]) t.deepEqual(read(`--${name}=${word}`), { [name]: true });
    for (const word of ["0", "no", "off", "FALSE"]) t.deepEqual(read(`--${name}=${word}`), { [name]: false });
    for (const word of ["", "2", "16M"]) t.throws(() => read(`--${name}=${word}`), { message: new RegExp(name) });
    t.throws(() => read(`--no-${name}=1`), { message: `--no-${name} takes no value` });
  }
});

test("an option with a value has no --no- form, and cannot go without the value", (t) => {
  for (const [name] of Object.entries(runCommand.options).filter(([, { kind }]) => kind !== "flag")) {
    t.throws(() => read(`--no-${name}`), { message: `there is no option --no-${name}; leave --${name} out instead` });
    t.throws(() => read(`--${name}`), { message: `--${name} needs a value` });
  }
  for (const word of ["--constructor", "--no-", "-x"]) t.throws(() => read(word), { message: /there is no option/ });
  t.throws(() => read("A.COM /Q"), { message: /"\/Q" is one argument too many.* after --/ });
});

test("operands and help follow from a command's definition", async (t) => {
  const link = defineCommand({
    name: "link",
    describe: "Join objects",
    operands: { output: required(single("The program", String)), objects: repeatable("What goes into it") },
    options: { map: flag("Write a map"), model: choice("The memory model", ["small", "large"]) },
    run: async () => {},
  });
  t.deepEqual(read("a --map b -- -c", link), { output: "a", objects: ["b", "-c"], map: true });
  t.throws(() => read("--map", link), { message: "OUTPUT must be given" });
  t.throws(() => read("a --model tiny", link), { message: '--model takes one of small, large, not "tiny"' });
  t.regex(await helpFor(link), /^realmode link OUTPUT \[OBJECTS\.\.\.\] \[options\].*What goes.*--map.*"large"/s);
});
