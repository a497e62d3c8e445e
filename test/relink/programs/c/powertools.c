/* Ends with status 7, the length of the longest item, and shows "Save as". */
#include <men1.h>

int REALMODE_CDECL main(void)
{
    static char *items[] = {"Open", "Save as", ""};
    int width, height;

    str(items[1], 3, 4, 0x70);
    size(items, &width, &height);
    return width;
}
