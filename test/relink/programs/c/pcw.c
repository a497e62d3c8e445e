/* Ends with status 53, the code of "5", and shows "25 rows". */
#include <pcwproto.h>

int REALMODE_CDECL main(void)
{
    pcwinit(NOEXIT);
    qprintf(3, 4, WHITE, BLUE, "%d %s", 25, "rows");
    return getchr(3, 5);
}
