/* Ends with status 9, the colour of a copied pixel. */
#include <wgt.h>

int REALMODE_CDECL main(void)
{
    block copy;

    vga256();
    wsetcolor(9);
    wbar(10, 10, 20, 20);
    copy = wnewblock(10, 10, 20, 20);
    wputblock(100, 100, copy, 0);
    wfreeblock(copy);
    return wgetpixel(105, 105);
}
