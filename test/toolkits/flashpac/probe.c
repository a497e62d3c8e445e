/* Prints what the mouse routines report. It links with the original library and with ours. */
#include <stdio.h>
#include <conio.h>
#include "fpclib.h"

static INT2 a, b, x, y;

static void show(char *what, int result)
{
    printf("%s %d: %d %d %d %d, %d queued\n", what, result, a, b, x, y, NEvents);
    a = b = x = y = 99;
}

int main(void)
{
    int count;

    show("reset", MResetMouse(&a));
    MGetPos(&a, &x, &y);
    show("centre", 0);
    MSetXRange(10, 20);
    MSetYRange(3, 20);
    MSetPos(1, 25);
    MGetPos(&a, &x, &y);
    show("limited", 0);
    MSetPos(80, 1);
    MGetPos(&a, &x, &y);
    show("limited", 0);
    MSetPos(15, 10);
    MGetPos(&a, &x, &y);
    show("inside", 0);
    MTextMode = 0;
    MSetXRange(80, 170);
    MSetPos(400, 48);
    MGetPos(&a, &x, &y);
    show("pixels", 0);
    MTextMode = 1;
    MPollQue(&a, &b, &x, &y);
    show("empty", 0);
    MInitEventHandler(2 + 4 + 8);
    getch();
    show("left press", MButtonPress(0, &a, &x, &y));
    show("left release", MButtonRel(0, &a, &x, &y));
    show("right press", MButtonPress(1, &a, &x, &y));
    show("right release", MButtonRel(1, &a, &x, &y));
    MGetSpeed(&x, &y);
    x = 0; /* The original puts the vertical count here too. */
    show("speed", 0);
    MSetEvent(1, 2, 15, 7);
    MPollQue(&a, &b, &x, &y);
    show("poll", 0);
    for (count = 0; count < 5; count++) {
        MRetQue(&a, &b, &x, &y);
        show("take", 0);
    }
    for (count = 1; count <= 25; count++) MSetEvent(2, 1, count, 4);
    MPollQue(&a, &b, &x, &y);
    show("full", 0);
    MInitEventHandler(1);
    show("restarted", 0);
    MInitEventHandler(0);
    show("stopped", 0);
    MTextCursor(0, 0, 0x4E2A);
    MShowCursor();
    return 0;
}
