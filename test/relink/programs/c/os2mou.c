/* Ends with status 37, the sum of the position. */
#include <os2.h>

int REALMODE_CDECL main(void)
{
    HMOU mouse;
    PTRLOC to, at;

    to.row = 7;
    to.col = 30;
    MouOpen(NULL, &mouse);
    MouSetPtrPos(&to, mouse);
    MouGetPtrPos(&at, mouse);
    return (int) (at.row + at.col);
}
