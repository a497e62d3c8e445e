/* Ends with status 107, the code of "k", and shows "ok". */
#include <vidmgr.h>

int REALMODE_CDECL main(void)
{
    vm_init();
    vm_xputch(3, 4, 7, 'o');
    vm_xputch(4, 4, 7, 'k');
    return vm_getchxy(4, 4);
}
