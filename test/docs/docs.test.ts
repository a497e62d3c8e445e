// Runs the commands and snippets of the README and the manual, page by page, in a folder that holds the examples.
import test from "ava";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { FREE_PASCAL } from "../support/outside/free-pascal.js";
import { MICROSOFT_C } from "../support/outside/microsoft-c.js";
import { command, testNeeding } from "../support/needs.js";
import { FREEDOS_FLOPPY } from "../support/outside/v86.js";

const SHELL = command("sh");
/** What a block names after `needs=` in its opening line. */
const NEEDS = {
  msc: MICROSOFT_C,
  freedos: FREEDOS_FLOPPY,
  nasm: command("nasm"),
  bcc: command("bcc"),
  fpc: FREE_PASCAL,
};
/** These run the suite, install the package or serve for ever. Other tests do each; here they must only exist. */
const PROJECT_COMMAND = /^(\w+=\S+ )?(npm |node scripts\/|\.ci\/|realmode serve)/;
/** A command meant for a person passes once its program is up and waits for a key. */
const NOBODY_AT_THE_KEYS = `exec </dev/null
realmode() {
  command realmode "$@" 2>.errors && return
  case "$*" in *--keys*) ;; *) grep -q "waiting for a key" .errors && return ;; esac
  cat .errors >&2; false
}
`;

const filesBelow = (folder: string) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
const PAGES = ["README.md", ...filesBelow("docs"), ...filesBelow("examples")].filter((path) => path.endsWith(".md"));
const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));

function blocksOf(page: string) {
  const fenced = readFileSync(page, "utf8").matchAll(/^( *)```(sh|js)\b(?: needs=(\w+))?\n([^]*?)^ *```/gm);
  return [...fenced].map(([, , language, need, text]) => ({ language, need: need as keyof typeof NEEDS, text }));
}

function projectWithExamples(): string {
  const folder = mkdtempSync(join(tmpdir(), "realmode-docs-"));
  cpSync("examples", join(folder, "examples"), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(resolve("."), join(folder, "node_modules/realmode"));
  symlinkSync(resolve("dist/realmode.cjs"), join(folder, "node_modules/.bin/realmode"));
  if (MICROSOFT_C.present) symlinkSync(MICROSOFT_C.path, join(folder, "msc"));
  return folder;
}

function exists(line: string): boolean {
  const [, script] = /^npm (?:run )?(?!install|link|pack)(\S+)/.exec(line) ?? [];
  const paths = line.split(/\s+/).filter((word) => /^(\.ci|scripts|test|examples)\//.test(word));
  return (script === undefined || script in scripts) && paths.every((path) => existsSync(path));
}

for (const page of PAGES) {
  const blocks = blocksOf(page);
  const groups = [undefined, ...new Set(blocks.flatMap(({ need }) => need ?? []))];
  for (const group of groups.filter((own) => blocks.some(({ need }) => need === own))) {
    const title = `${page}: the commands and snippets run${group ? `, with ${group}` : ""}`;
    testNeeding(SHELL, ...(group ? [NEEDS[group]] : []))(title, async (t) => {
      const cwd = projectWithExamples();
      t.teardown(() => rmSync(cwd, { recursive: true }));
      const PATH = join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
      const env = { ...process.env, PATH, REALMODE_FREEDOS: FREEDOS_FLOPPY.path };
      const run = (script: string) =>
        promisify(execFile)(SHELL.path, ["-ec", NOBODY_AT_THE_KEYS + script], { cwd, env });
      for (const { language, text } of blocks.filter(({ need }) => need === undefined || need === group)) {
        const lines = text.split("\n").map((line) => line.trim());
        if (language === "js") {
          const name = /^\/\/ (\S+\.m?js)$/.exec(lines[0])?.[1] ?? "snippet.mjs";
          // A test that the page quotes is run where it stands.
          if (name.startsWith("examples/")) t.is(text.slice(text.indexOf("\n") + 1), readFileSync(name, "utf8"));
          else await t.notThrowsAsync((writeFileSync(join(cwd, name), text), run(`node ${name}`)));
          continue;
        }
        for (const line of lines.filter((own) => PROJECT_COMMAND.test(own))) t.true(exists(line), line);
        await t.notThrowsAsync(run(lines.filter((line) => !PROJECT_COMMAND.test(line)).join("\n")));
      }
    });
  }
}

const proseOf = (page: string) => readFileSync(page, "utf8").replace(/^ *```[^]*?^ *```/gm, "");

function linksOf(page: string) {
  const links = proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g);
  return [...links].map(([, path, anchor]) => ({ path: path ? join(dirname(page), path) : page, anchor }));
}

/** The anchors that GitHub gives to the headings of a page. */
function anchorsOf(page: string): string[] {
  const headings = [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-"));
}

test("every link leads to a file, and to a heading if it names one", (t) => {
  const broken = PAGES.flatMap((page) =>
    linksOf(page)
      .filter(({ path, anchor }) => !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor)))
      .map(({ path, anchor }) => `${page} -> ${path}${anchor ? `#${anchor}` : ""}`),
  );
  t.deepEqual(broken, []);
});

test("every file of the project that a page names is there", (t) => {
  const missing = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/`((?:src|test|scripts|firmware|bench|examples)\/[\w./-]+)`/g)]
      .filter(([, path]) => !existsSync(path))
      .map(([, path]) => `${page} -> ${path}`),
  );
  t.deepEqual(missing, []);
});

test("the README links every page of the manual", (t) => {
  const linked = linksOf("README.md").map(({ path }) => path);
  const manual = PAGES.filter((page) => ["docs", "docs/guides"].includes(dirname(page)));
  t.deepEqual(
    manual.filter((page) => !linked.includes(join(page))),
    [],
  );
});
