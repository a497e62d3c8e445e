/* Ends with status 0 and shows "abbb". */
#include <uncrunch.h>

int REALMODE_CDECL main(void)
{
    uncrunch("\017a\032\002b", (char REALMODE_FAR *) 0xB8000000L, 5);
    return 0;
}
