/* Calls the video routines with arguments from a fixed random series, and logs a checksum of the screen after each.
   It links with the original library and with ours. */
#include <stdio.h>
#include <string.h>
#include "fpclib.h"

#ifndef KEY_TYPE
#define KEY_TYPE int /* The original header wants UINT2. */
#endif
#define CALLS 600
#define FIELDS 60

static FILE *log;
static unsigned long seed = 1;
static char buffer[4200];
static int keys_left;

static int pick(int least, int most)
{
    seed = seed * 1103515245L + 12345;
    return least + (int) ((seed >> 16) & 0x7fff) % (most - least + 1);
}

static unsigned sum(unsigned far *words, int count)
{
    unsigned total = 0;

    while (count--) total = total * 31 + *words++;
    return total;
}

static void note(char *what, int value)
{
    unsigned far *cursor_shape = (unsigned far *) 0x00400060L;

    fprintf(log, "%s %d: %04x %04x at %d,%d %04x %04x %04x %04x\n", what, value, sum((unsigned far *) 0xB8000000L, 2200),
        sum((unsigned far *) buffer, 200), WhereXAbs(), WhereYAbs(), GetCursorSize(), *cursor_shape, WindMin, WindMax);
}

/* EditSt's keys: Backspace, Tab, Home, Left, Right, End, Ins, Del, Ctrl+Left, Ctrl+Right, Ctrl+X, Esc, F1 and letters. */
KEY_TYPE FPENTRY GetKey(void)
{
    static int commands[] = {8, 8, 9, 71, 75, 75, 77, 77, 79, 82, 83, 115, 116, 156, 1, 59};
    int key = --keys_left < 0 ? 13 : pick(0, 2) ? 132 + pick('U', 'h') : commands[pick(0, 15)];

    note("key", key);
    return key;
}

static void edit(void)
{
    static char valid[32], ending[32] = {0, 4};
    static char text[256];
    int left = pick(1, 40), width = pick(8, 20), offset = pick(1, 8), key = 0, len = pick(9, 30);

    memset(valid, 0xff, sizeof valid);
    valid['_' / 8] = 0xfe;
    strcpy(text, "Some text" + pick(0, 9));
    keys_left = 60;
    EditSt(pick(1, 25), left, left + width - 1, len, pick(1, 3), '.', pick(0, 1), 900, 1, valid, ending, &offset, &key, text);
    note(text, offset * 1000 + key);
}

static void draw(int which)
{
    int x1 = pick(1, 70), y1 = pick(1, 20), x2 = pick(x1 + 2, 80), y2 = pick(y1 + 2, 25);
    int attribute = pick(0, 255), count = pick(1, 5), letter = pick(33, 126), cell = letter * 256 + attribute;

    switch (which) {
    case 0: ClrWin(x1, y1, x2, y2, attribute); break;
    case 1: ColorMsg(x2, y2, attribute, "A message that wraps round"); break;
    case 2: DspMsg(x2, y1, "Plain message"); break;
    case 3: FillRowAttr(x2, y1, count * 9, attribute); break;
    case 4: FillRowChar(x2, y1, count * 9, letter); break;
    case 5: FillRowCell(x2, y1, count * 9, cell); break;
    case 6: FillColAttr(x1, y1, count, attribute); break;
    case 7: FillColChar(x1, y1, count, letter); break;
    case 8: FillColCell(x1, y1, count, cell); break;
    case 9: FillFrameAttr(x2, y1, x1, y2, attribute); break;
    case 10: FillFrameChar(x1, y2, x2, y1, letter); break;
    case 11: FillFrameCell(x1, y1, x2, y2, cell); break;
    case 12: GetFrameAttr(x1, y1, x2, y2, buffer); break;
    case 13: GetFrameChar(x2, y2, x1, y1, buffer); break;
    case 14: GetFrameCell(x1, y1, x2, y2, buffer); break;
    case 15: PutFrameAttr(x1, y1, x2, y2, buffer); break;
    case 16: PutFrameChar(x1, y1, x2, y2, buffer); break;
    case 17: PutFrameCell(x1, y1, x2, y2, buffer); break;
    case 18: GetScrn(x1, y1, count * 30, buffer); break;
    case 19: PutScrn(x1, y1, count * 30, buffer); break;
    case 20: ScrollUp(x1, y1, x2, y2, attribute, count - 1); break;
    case 21: ScrollDown(x1, y1, x2, y2, attribute, count - 1); break;
    case 22: ScrollLeft(x1, y1, x2, y2, attribute, count % 3); break;
    case 23: ScrollRight(x1, y1, x2, y2, attribute, count % 3); break;
    case 24: WindowFP(x1, y1, x2, y2); FrameWin('a', 'b', 'c', 'd', '-', '|', attribute); break;
    case 25: GotoxyAbs(x2, y1); TextAttr = RvsAttr(attribute); WriteSt("At the cursor"); break;
    case 26: GotoxyAbs(x2, y1); WriteStln("A whole line"); break;
    case 27: SetCursorSize(count, count + 2); break;
    case 28: HideCursor(); break;
    case 29: ShowCursor(); break;
    }
    note("call", which);
}

static void files(void)
{
    static char found[40];
    int handle, count;

    OpenFile("NONE.TXT", 0, &handle);
    fprintf(log, "missing %d %d\n", handle, DosErrNo);
    ResetErrCodes();
    OpenFile("GUEST.EXE", 0, &handle);
    fprintf(log, "seek %ld, ", FSeek(handle, 0, 1L));
    fprintf(log, "has a size %d, ", GetFileSize(handle) > 1000);
    ReadFile(handle, 1, buffer, &count);
    CloseFile(handle);
    fprintf(log, "read %d %c, errors %d %d %d %d\n", count, buffer[0], DosErrNo, CErrCode, CErrType, CErrDrive);
    CloseFile(handle);
    fprintf(log, "closed twice %d, drive %d of %d\n", DosErrNo, GetDrive(), GetNDrvs());
    DosFindFirst("*.EXE", 0, (void *) found);
    fprintf(log, "found %s %d %d\n", found + 10, found[0], DosErrNo);
    DosFindNext((void *) found);
    fprintf(log, "then '%s' %d\n", found + 10, DosErrNo);
}

int main(void)
{
    int index;

    log = fopen("LOG.TXT", "w");
    note("before", VioMode);
    InitVideo(3);
    note("started", VioBaseSeg + CheckSnow + TextAttr);
    CheckSnow = 0;
    for (index = 0; index < CALLS; index++) draw(index % 30);
    for (index = 0; index < FIELDS; index++) edit();
    SetVideoPage(1);
    note("page", VioBaseSeg + GetVideoPage());
    files();
    return fclose(log);
}
