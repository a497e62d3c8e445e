/* Ends with status 9, the length of the joined string. */
#include <cmmstack.h>

int REALMODE_CDECL main(void)
{
    static char joined[20] = "four";

    cmm_strcat(joined, " five");
    return (int) cmm_strlen(joined);
}
