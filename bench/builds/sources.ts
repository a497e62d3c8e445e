// Writes a made-up project of many modules, in C, Pascal, assembly and BASIC, the same for the same seed.
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

export function writeSources(folder: string, modules: number, seed: number): void {
  const below = (limit) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) >>> 16) % limit;
  const oneOf = (...choices) => choices[below(choices.length)];
  const write = (name, lines) => writeFileSync(join(folder, name), lines.flat(9).join("\r\n") + "\r\n");
  const sum = (depth, operators, leaf) =>
    depth === 0
      ? leaf()
      : `(${sum(depth - 1, operators, leaf)} ${oneOf(...operators)} ${sum(below(depth), operators, leaf)})`;
  const c = () =>
    sum(3, ["+", "-", "*", "&", "|", "^"], () => oneOf("a", "b", "i", "p->size", "table[i & 31]", 1 + below(9)));
  const pascal = () =>
    sum(2, ["+", "-", "*", "and", "or"], () => oneOf("a", "b", "i", "table[i and 31]", 1 + below(9)));
  const basic = () =>
    sum(2, ["+", "-", "*", "AND", "OR"], () => oneOf("A%", "B%", "I%", "T%(I% AND 31)", 1 + below(9)));

  write("SHARED.H", [
    "struct node { struct node *next; int size; char name[12]; };",
    range(200).map((n) => `extern int helper${n}(int a, int b);\r\n#define LIMIT${n} ${below(999)}`),
  ]);
  write("SHARED.INC", [
    range(600).map((n) => `LIMIT${n} EQU ${below(999)}`),
    ["SAVE MACRO LIST", " IRP R,<LIST>", " PUSH R", " ENDM", "ENDM"],
    ["BUMP MACRO R,N", " LOCAL OVER", " CMP R,N", " JAE OVER", " ADD R,N", "OVER:", "ENDM"],
  ]);
  for (const m of range(modules)) {
    write(`C${m}.C`, [
      '#include "shared.h"',
      "static int table[32];",
      range(25).map((f) => [
        `int f${m}_${f}(int a, int b, struct node *p) {`,
        "  int i;",
        `  for (i = 0; p && i < LIMIT${below(200)}; i++, p = p->next) {`,
        `    if (${c()} > a) a = ${c()}; else b = helper${below(200)}(a, ${c()});`,
        `    switch (a & 3) { case 0: b += ${c()}; break; case 1: table[b & 31] = ${c()}; break; default: a--; }`,
        "  }",
        "  return a + b;",
        "}",
      ]),
    ]);
    write(`P${m}.PAS`, [
      [`unit P${m};`, "interface", range(110).map((f) => `function f${f}(a, b: integer): integer;`)],
      ["implementation", "var table: array[0..31] of integer;"],
      range(110).map((f) => [
        [`function f${f}(a, b: integer): integer;`, "var i: integer;", "begin", `  for i := 0 to ${below(99)} do`],
        [
          `    if ${pascal()} > a`,
          `    then a := ${pascal()}`,
          `    else b := ${pascal()};`,
          `  f${f} := a + b`,
          "end;",
        ],
      ]),
      "end.",
    ]);
    write(`A${m}.ASM`, [
      ["INCLUDE SHARED.INC", "CODE SEGMENT PUBLIC", "ASSUME CS:CODE"],
      range(120).map((f) => [
        [`PUBLIC F${m}_${f}`, `F${m}_${f} PROC NEAR ; adds up a list`, " SAVE <BX,SI>", `AGAIN${f}:`],
        range(6).map(
          () =>
            ` ${oneOf("ADD", "SUB", "XOR", "MOV")} ${oneOf("AX", "DX", "BX")},${oneOf("[SI+4]", "CX", `LIMIT${below(600)}`)}`,
        ),
        [` BUMP AX,LIMIT${below(600)}`, ` LOOP AGAIN${f}`, " POP SI", " POP BX", " RET", `F${m}_${f} ENDP`],
      ]),
      ["CODE ENDS", "END"],
    ]);
    write(`B${m}.BAS`, [
      "DIM T%(31)",
      range(100).map(() => [
        `FOR I% = 0 TO ${below(99)}`,
        `IF ${basic()} > A% THEN A% = ${basic()} ELSE B% = ${basic()}`,
        "NEXT",
      ]),
    ]);
  }
}
