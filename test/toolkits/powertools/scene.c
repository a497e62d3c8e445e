/* The same calls are in powertools.test.ts, as TypeScript. */
#include <stdlib.h>
#include "men1.h"

char *items[] = {"Open", "Save as", "Quit", ""};

int main(void)
{
    unsigned int *covered;
    int x, y, row, column, turn;

    mouse_reset();
    cls(0x17);
    str(" Disk      File      Help", 0, 0, 0x70);
    column = slid_cur(0, 0, 10, 0x70, 0x2f, 3, 1);
    size(items, &x, &y);
    /* Unless free works, a near heap runs out. */
    for (turn = 0; turn < 20; turn++) {
        covered = col_menu(items, 0, 0, 79, 24, 0x4f, 1);
        col_res(covered, 0, 0, 79, 24);
        free(covered);
    }
    col_menu(items, column, 1, column + x, 1 + y, 0x70, 4);
    row = mous_cur(2, column + 1, x, 0x70, 0x2f, y, 1);
    str(items[row - 2], 30, 20, 0x1e);
    return 0;
}
