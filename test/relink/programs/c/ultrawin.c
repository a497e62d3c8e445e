/* Ends with status 80, the number of columns, and shows "Framed". */
#include <uw.h>
#include <uw_globx.h>

int REALMODE_CDECL main(void)
{
    static WINDOW window;

    init_video(80, 25);
    wn_create(5, 5, 40, 10, DBL_BDR, WN_NORMAL, &window);
    link_window(&window);
    wn_plst(0, 0, "Framed", &window);
    return V_cols;
}
