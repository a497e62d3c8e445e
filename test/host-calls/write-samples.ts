// node scripts/run.js test/host-calls/write-samples.ts COMMIT
import { mkdirSync, writeFileSync } from "node:fs";
import { generateSdk } from "../../src/sdk/sdk.js";
import { CATALOGUE } from "../../src/ts-bindings/toolkits/catalogue.js";
import { assemble } from "../support/guest.js";
import { importRelease } from "../support/release.js";
import { SAMPLES, WAITS } from "./waits.js";

const ENDING = `
        push ax
        mov si, field
.print: lodsb
        test al, al
        jz .end
        mov dl, al
        mov ah, 2
        int 21h
        jmp .print
.end:   pop ax
        mov ah, 4Ch
        int 21h
field:  times 40 db 0`;

const [commit] = process.argv.slice(2);
const { launch } = await importRelease(commit);
mkdirSync(`${SAMPLES}/${commit}`, { recursive: true });
for (const [name, { toolkit, code, data = "", before }] of Object.entries(WAITS)) {
  const include = generateSdk((await CATALOGUE[toolkit]()).toolkit, "small")[`${toolkit.slice(0, 8)}.inc`];
  const program = assemble([Buffer.from(include).toString("latin1"), "main:", code, ENDING, data].join("\n"));
  const machine = await launch({ drives: { C: { "WAIT.COM": program } }, exec: "WAIT", date: "1994-06-01T12:00" });
  await machine.play(`${before}{wait 100}`);
  if (!machine.running) throw new Error(`${name} has ended too soon:\n${machine.screen.text()}`);
  writeFileSync(`${SAMPLES}/${commit}/${name}.snapshot`, await machine.snapshot());
  await machine.close();
}
