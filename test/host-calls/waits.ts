// Programs that stand inside a toolkit's wait, each with the way on to its end. A release saves them with:
// node scripts/run.js test/host-calls/write-samples.ts COMMIT

export const SAMPLES = "test/host-calls/samples";

export interface WaitScene {
  toolkit: string;
  /** NASM for the small model. The program ends with the status in AL, after printing `field` up to its zero. */
  code: string;
  data?: string;
  /** The key scripts that lead to the moment, and on from it. */
  before: string;
  after: string;
  expected: { exitCode?: number; stdout?: string };
}

export const WAITS: Record<string, WaitScene> = {
  "pcw-field": {
    toolkit: "pcw",
    code: "hostcall pcwinit, 1\nhostcall get_chars, 5, 5, 7, 1, 10, field",
    before: "held{Left}",
    after: "{Backspace}a{Enter}",
    expected: { exitCode: 0, stdout: "head" },
  },
  "powertools-menu": {
    toolkit: "powertools",
    code: "hostcall mnu_curs, 10, 5, 7, 5",
    before: "{Down}{Down}",
    after: "{Down}{Enter}",
    expected: { exitCode: 13 },
  },
  "cwndw-field": {
    toolkit: "cwndw",
    code: "hostcall accept, field, 2, 0, 4, 0",
    before: "12",
    after: "34{wait 100}{Enter}",
    expected: { stdout: "1234" },
  },
  "cwndw-menu": {
    toolkit: "cwndw",
    code: "hostcall menu, items, 7, 1, 1",
    data: 'items: db "One&Two&Three&Four&", 0',
    before: "{Down}",
    after: "{Down}{Enter}",
    expected: { exitCode: 3 },
  },
  "magic-menu": {
    toolkit: "magic",
    code: `%assign line 0
      %rep 3
      mov word [_sent + 77 * line], "A" + line
      %assign line line + 1
      %endrep
      mov byte [_mc], 1
      hostcall Menu, 10, 5
      mov al, [_mc]`,
    before: "{Down}",
    after: "{Down}{Enter}",
    expected: { exitCode: 3 },
  },
  "wgt-field": {
    toolkit: "wgt",
    code: "hostcall vga256\nhostcall wstring, 10, 10, field, legal, 8\nhostcall wsetmode, 3",
    data: 'legal: db "abcdef", 0',
    before: "fa",
    after: "xce{Enter}",
    expected: { stdout: "face" },
  },
  "visions-delay": {
    toolkit: "visions",
    code: "hostcall Comp_SetTextColor, 9, 0\nhostcall Comp_Delay, 2000\nhostcall Comp_SetTextColor, 1, 0",
    before: "{wait 500}",
    after: "",
    expected: { exitCode: 9 },
  },
};
