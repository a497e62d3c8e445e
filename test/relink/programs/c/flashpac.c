/* Ends with status 104, the sum of the position. */
#include <fpclib.h>

int REALMODE_CDECL main(void)
{
    int buttons, x, y;

    MResetMouse(&buttons);
    MSetPos(80, 24);
    MGetPos(&buttons, &x, &y);
    return x + y;
}
