/* Ends with status 0 and shows "Placed". */
#include <usercomp.h>

int REALMODE_CDECL main(void)
{
    Comp_SetTextPosition(3, 4);
    Comp_OutText("Placed");
    return 0;
}
