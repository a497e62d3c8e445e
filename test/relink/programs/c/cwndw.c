/* Ends with status 0 and shows "Framed". */
#include <c_wndw.h>

int REALMODE_CDECL main(void)
{
    clr_scrn("Title");
    mk_wndw(5, 10, 12, 50, "Window");
    display("Framed", 1, 1, high);
    return 0;
}
