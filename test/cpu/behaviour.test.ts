// What the recorded vectors leave out. Expected values are those of Intel's manuals.
import type { CpuModel } from "../../src/cpu/cpu.js";
import { Disassembler } from "../../src/cpu/disassembler.js";
import { assemble, NASM } from "../support/guest.js";
import { testNeeding } from "../support/needs.js";
import { BarePc, SEGMENT } from "./bare.js";

const test = testNeeding(NASM);
const MODELS: CpuModel[] = ["8086", "186", "286", "386"];
const run = (source: string, model: CpuModel = "386") => new BarePc(source, { model }).run();
const onEachModel = (source: string) => MODELS.map((model) => run(source, model).ax);

test("the usual detection routine names each model", (t) => {
  const source = `
        xor ax, ax
        push ax
        popf
        pushf
        pop ax
        cmp ax, 0F000h
        jb modern
        mov ax, 0FFFFh
        mov cl, 33
        shl ax, cl
        mov ax, 8086
        jz done
        mov ax, 186
        hlt
modern: mov ax, 7000h
        push ax
        popf
        pushf
        pop ax
        test ax, 7000h
        mov ax, 286
        jz done
        pushfd
        pop ebx
        mov ecx, ebx
        xor ebx, 240000h ; the flags of the 486 and of CPUID
        push ebx
        popfd
        pushfd
        pop ebx
        cmp ebx, ecx
        mov ax, 386
        je done
        mov ax, 486
done:   hlt`;
  t.deepEqual(onEachModel(source), [8086, 186, 286, 386]);
});

test("no model passes for a NEC, a Cyrix or a NexGen", (t) => {
  const source = `
        xor al, al
        mov al, 40h
        mul al
        mov ax, 20
        jz done
        mov ax, 5555h
        xor dx, dx
        mov cx, 2
        div cx
        mov ax, 586
        jz done
        xor ax, ax
        sahf
        mov ax, 5
        div cl
        lahf
        cmp ah, 2
        mov ax, 486
        je done
        xor ax, ax
done:   hlt`;
  t.deepEqual(onEachModel(source), [0, 0, 0, 0]);
});

test("the chips before the 386 run six bytes that they had fetched, until they jump", (t) => {
  const overwriting = (between: string) => `
        xor ax, ax
        std
        mov di, last
        mov cx, 9
        mov al, 90h
        jmp short $+2
        ${between}
        times 8 inc bx
last:   nop
        mov al, 0
        hlt`;
  const survivors = (between: string) => MODELS.map((model) => run(overwriting(between), model).bx);
  t.deepEqual(survivors("rep stosb"), [6, 6, 6, 0]);
  t.deepEqual(survivors("rep stosb\njmp short $+2"), [0, 0, 0, 0]);
});

const LOGGING_STEPS = `
step:   push bp
        mov bp, sp
        push ax
        mov ax, [bp+2]
        sub ax, traced
        mov [bx], al
        inc bx
        pop ax
        pop bp
        iret`;

function tracedOffsets(instructions: string) {
  const cpu = run(`
        vector 1, step
        vector 40h, service
        mov bx, 8000h
        mov cx, 3
        mov di, 9000h
        mov ax, ss
        push 100h
        popf
traced: ${instructions}
        push 0
        popf
        hlt
service: nop
        iret
${LOGGING_STEPS}`);
  return [...cpu.memory.readBytes(SEGMENT * 16 + 0x8000, cpu.bx - 0x8000)].slice(0, -2);
}

test("the trap flag stops after each instruction and iteration, but not after a load of SS or inside an INT", (t) => {
  t.deepEqual(tracedOffsets("nop\nnop"), [1, 2]);
  t.deepEqual(tracedOffsets("rep stosb"), [0, 0, 2]);
  t.deepEqual(tracedOffsets("mov ss, ax\nnop"), [3]);
  t.deepEqual(tracedOffsets("int 40h\nnop"), [3]);
});

test("no interrupt comes in the shadow of STI or of a load of SS", (t) => {
  const countAt = (instructions: string, tick?: number) =>
    new BarePc(`vector 8, stop\nmov dx, ss\n${instructions}\ntimes 4 inc bx\nstop: hlt`).request(8, tick).run().bx;
  const setUp = 9;
  t.is(countAt("sti"), 1);
  t.is(countAt("push 200h\npopf"), 0);
  t.is(countAt("sti\nnop\nmov es, dx", setUp + 3), 0);
  t.is(countAt("sti\nnop\nmov ss, dx", setUp + 3), 1);
});

test("an interrupt suspends a REP, which then goes on with its prefixes", (t) => {
  const pc = new BarePc(`
        vector 8, note
        mov cx, 1000
        mov si, 100h
        mov di, 8000h
        push 0
        pop ds
        sti
        cs rep movsb
        hlt
note:   mov dx, cx
        iret`);
  const cpu = pc.request(8, 14 + 300).run();
  const { memory } = pc.bus;
  t.like(cpu, { dx: 700, cx: 0 });
  t.deepEqual(memory.readBytes(SEGMENT * 16 + 0x8000, 1000), memory.readBytes(SEGMENT * 16 + 0x100, 1000));
});

test("addresses past the first megabyte wrap while the A20 gate is closed", (t) => {
  for (const a20 of [false, true]) {
    const pc = new BarePc("push 0FFFFh\npop ds\nmov word [510h], 1234h\nhlt");
    pc.bus.memory.a20 = a20;
    const { ram } = pc.run();
    t.deepEqual([ram[0x500], ram[0x10_0500]], a20 ? [0, 0x34] : [0x34, 0]);
  }
});

test("a fault of the 386 returns to its instruction, with nothing changed", (t) => {
  const faultOf = (instruction: string) => {
    const handlers = [0, 5, 6, 7, 12, 13];
    const cpu = run(`
        ${handlers.map((vector) => `vector ${vector}, on${vector}`).join("\n")}
        mov ebx, 10000h
        mov bp, 0FFFFh
        ${instruction.replace("HERE", "here:")}
        hlt
        ${handlers.map((vector) => `on${vector}: mov si, ${vector}\njmp check`).join("\n")}
check:  pop di
        sub di, here
        hlt`);
    t.like(cpu, { di: 0, sp: 0xfffa }, instruction);
    return cpu.si;
  };
  t.is(faultOf("HERE mov al, [ebx]"), 13);
  t.is(faultOf("HERE push word [0FFFFh]"), 13);
  t.is(faultOf("HERE pop word [bp]"), 12);
  t.is(faultOf("HERE jmp ebx"), 13);
  t.is(faultOf("HERE times 15 db 26h\nnop"), 13);
  t.is(faultOf("HERE div ecx"), 0);
  t.is(faultOf("mov edx, 80000000h\nor ecx, -1\nHERE idiv ecx"), 0);
  t.is(faultOf("HERE bound bp, [8000h]"), 5);
  t.is(faultOf("HERE db 0F0h\nnop"), 6);
  t.is(faultOf("HERE cpuid"), 6);
  t.is(faultOf("HERE db 0FEh, 38h"), 6);
  t.is(faultOf("mov ax, 4\nlmsw ax\nHERE fld1"), 7);
});

const ENTER_PROTECTED_MODE = `
        lgdt [table]
        mov eax, cr0
        inc ax
        mov cr0, eax
        jmp short $+2`;
const DESCRIPTORS = `
table:  dw 23
        dd ${SEGMENT * 16} + null
null:   dq 0
        dq 00CF92000000FFFFh ; all memory
        dq 00CF9A000000FFFFh ; 32-bit code`;

test("a limit loaded in protected mode lasts in real mode", (t) => {
  const pc = new BarePc(`${ENTER_PROTECTED_MODE}
        push 8
        pop fs
        dec ax
        mov cr0, eax
        push 10h
        pop fs
        mov ebx, 200000h
        mov dword [fs:ebx], 12345678h
        hlt
${DESCRIPTORS}`);
  pc.bus.memory.a20 = true;
  t.is(pc.run().memory.read32(0x20_0100), 0x12345678);
});

test("a program that stays in protected mode is refused by name", (t) => {
  const refusal = (rest: string) =>
    t.throws(() => run(`${ENTER_PROTECTED_MODE}\n${rest}\n${DESCRIPTORS}`), { name: "RealmodeError" }).message;
  t.regex(refusal("jmp 10h:0"), /32-bit code in protected mode, as DOS extenders do/);
  t.regex(refusal("int 21h"), /interrupts in protected mode/);
  t.regex(refusal("or eax, 80000000h\nmov cr0, eax"), /paging/);
  t.regex(refusal("ltr ax"), /tasks/);
  const waiting = new BarePc(`${ENTER_PROTECTED_MODE}\nin al, 0\njmp $-2\n${DESCRIPTORS}`);
  waiting.bus.ports.attach(0, 1, { read: () => (waiting.bus.clock.charge(100_000), 0) });
  t.throws(() => waiting.run(1e8), { message: /stays in protected mode/ });
});

test("a fault that cannot be delivered shuts the CPU down", (t) => {
  const pc = new BarePc("lidt [8000h]\nint3");
  pc.cpu.shutDown.listen(() => Object.assign(pc.cpu, { ax: 0xdead, halted: true }));
  t.is(pc.run().ax, 0xdead);
});

test("ENTER copies the frame pointers of the outer levels", (t) => {
  const cpu = run("push 1111h\npush 2222h\nmov bp, 0FFFEh\nenter 10, 3\nhlt");
  const frame = [0, 2, 4, 6].map((depth) => cpu.memory.read16(SEGMENT * 16 + cpu.bp - depth));
  t.deepEqual([cpu.bp, cpu.sp, frame], [0xfff8, 0xffe8, [0xfffe, 0x1111, 0x2222, 0xfff8]]);
});

test("what the disassembler writes for any opcode, NASM reads back as the same instruction", (t) => {
  const disassembler = new Disassembler("386");
  const samples = [[], [0x66], [0x67], [0x0f], [0x66, 0x0f]].flatMap((prefix) =>
    Array.from({ length: 256 }, (_, opcode) =>
      [0x06, 0x4c, 0x91, 0xd9, 0x25, 0xe8, 0x3e].map((modrm) =>
        Uint8Array.of(...prefix, opcode, modrm, 0x73, 0x12, 0x34, 0x56, 0x78, 1, 2, 3, 4),
      ),
    ).flat(),
  );
  const texts = [...new Set(samples.map((bytes) => disassembler.disassemble(bytes, 0).text))].filter(
    // NASM picks its own distances and sizes for jumps, and has no syntax for prefixes and extensions that do nothing.
    (text) =>
      !/^(db|o32|a32|lock|rep|[c-gs]s |j|loop|call 0x|mov .*tr\d|xchg|mov[sz]x \w\w,(word|[a-d]x|[sb]p|[sd]i))/.test(
        text,
      ),
  );
  const code = assemble(`[warning -all]\n${texts.map((text) => `${text}\nalign 16`).join("\n")}`);
  t.true(texts.length > 1500);
  t.deepEqual(
    texts.filter((text, index) => disassembler.disassemble(code.subarray(16 * index), 0).text !== text),
    [],
  );
});

test("the disassembler follows the model, and works out where jumps lead", (t) => {
  const textOn = (model: CpuModel, ...bytes: number[]) =>
    new Disassembler(model).disassemble(Uint8Array.from(bytes), 0x100).text;
  t.deepEqual([textOn("8086", 0x0f), textOn("8086", 0x60, 0xfe), textOn("186", 0x60)], ["pop cs", "jo 0x100", "pusha"]);
  t.is(textOn("386", 0xe8, 0x00, 0xff), "call 3");
  t.is(textOn("386", 0xf3, 0x26, 0xa7), "repe es cmpsw");
  t.is(textOn("386", 0xb8, 0x01), "db 0xB8,1");
});
