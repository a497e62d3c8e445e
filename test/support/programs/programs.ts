import { readFileSync } from "node:fs";

export const PROGRAMS = "test/support/programs";
export const TALLY = "examples/testing/tally.com";

export const program = (name: string) => new Uint8Array(readFileSync(`${PROGRAMS}/${name}.com`));

/** jmp $ */
export const SPIN = Uint8Array.of(0xeb, 0xfe);
/** Polls INT 16h until a key is there, then exits. */
export const POLL = Uint8Array.of(0xb4, 0x01, 0xcd, 0x16, 0x74, 0xfa, 0xc3);
