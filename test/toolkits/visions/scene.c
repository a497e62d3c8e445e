/* The same calls are in visions.test.ts, as TypeScript. */
#include "USERCOMP.H"
#include "COMPCONV.H"
#include <stdio.h>

WORD background(VOID)
{
    static WORD calls;

    if (++calls == 3) OutText("Waiting");
    return 0;
}

int main(void)
{
    static UWORD ax = 0x0f00, bx, cx, dx, si, di;
    UWORD far *video;
    TEXT line[80];
    UWORD key;

    Comp_SetVideoMode(TEXTC80, &video);
    Comp_SetTextWindow(3, 10, 4, 12);
    Comp_SetTextColor((DWORD) YELLOW);
    Comp_SetBkColor(BLUE);
    Comp_ClearScreen(CLEAR_WINDOW);
    Comp_WrapOn(ON);
    Comp_InstallBkProc(background);
    key = Comp_GetKey();
    Comp_InstallBkProc(NULL);
    Comp_Interrupt86(0x10, &ax, &bx, &cx, &dx, &si, &di);
    sprintf(line, " for key %u at %X in mode %u", key, (UWORD) ((DWORD) video >> 16), ax & 0xff);
    Comp_OutText(line);
    if (((DWORD) Comp_GetSegment(&key) << 16 | Comp_GetOffset(&key)) != (DWORD) (UWORD far *) &key) Comp_OutText("?");
    Comp_ModifyColors(4, 8, 1, 6, 0, 0, 0xff, RED);
    Comp_VertScroll(3, 10, 4, 12, DOWN, 1);
    return 0;
}
