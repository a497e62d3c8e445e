/* The same calls are in vidmgr.test.ts, as TypeScript. */
#include "vidmgr.h"

int main(void)
{
    static char saved[2 * 12 * 3];
    struct vm_info info;

    vm_init();
    vm_paintclearscreen(vm_mkcolor(LIGHTGRAY, BLUE));
    vm_frame(5, 2, 40, 10, YELLOW, vm_frame_double);
    vm_xprintfbetween(5, 40, 2, WHITE, " %s %d ", "Key", vm_getch());
    vm_gettext(5, 2, 16, 4, saved);
    vm_puttext(60, 20, 71, 22, saved);
    vm_gotoxy(11, 12);
    vm_filleol(12, '=');
    vm_getinfo(&info);
    vm_printfcenter(14, "%d,%d of %d", info.xpos, info.ypos, info.width);
#ifdef DOS
    vm_puts(76, 16, "wrapped text");
#endif
    vm_done();
    return 0;
}
