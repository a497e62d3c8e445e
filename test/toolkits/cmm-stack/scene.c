#include <dos.h>
#include <stdlib.h>
#include <string.h>
#include "cmmstack.h"

unsigned char image[4 + 20 * 10];
char name[16] = "SCENE";

int main(void)
{
    union REGS registers;
    unsigned char far *buffer = image;

    registers.x.ax = 19;
    int86(0x10, &registers, &registers);
    bar19(10, 10, 12, 6, 4);
    line19(300, 150, 0, 0, cmm_rand() >> 8);
    getimage19(5, 5, 20, 10, FP_SEG(buffer), FP_OFF(buffer));
    overimage19(100, 20, image, 0);
    cmm_strcat(name, ".IMG");
    srand(rand());
    return cmm_strlen(name) - strlen(name) + (writefile(name, FP_SEG(buffer), FP_OFF(buffer), 4) != 4);
}
