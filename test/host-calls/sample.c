#include <stdio.h>
#include <stdlib.h>
#include "sample.h"

long combine(int first, long second) { return second + first + counter; }

int main(void)
{
    static char *lines[] = {"a", "bc", NULL};
    static triple values = {1, 2, 30};
    char line[10];
    int one = 1, other = 2;
    point p;
    void *memory;

    printf("%d %ld %s %d %ld\n", counter, origin.y, names[1], ANSWER, BIG);
    bump(3);
    swap2(&one, &other);
    printf("%ld %d %d %d\n", minus(100000L, -5), counter, one, other);
    line[0] = 'o';
    line[1] = 0;
    append2(line, 'k');
    printf("%s %s\n", shout("quiet"), line);
    p.tag = 200;
    p.x = -300;
    scale(&p, 1000);
    printf("%ld %ld %d %d %d\n", p.y, sumof(p), total(values, 3), last(values), iseven(4));
    keep(combine);
    printf("%ld\n", apply(5));
    memory = block(100);
    free(memory);
    printf("%d\n", memory != NULL);
    printf("%s\n", readword());
    printf("%s\n", joined(lines));
    printf("%s\n", formatted("%5d|%-4s|%06.2f|%lx|%c|%%", -12, "ab", 3.14159, 0xABCDEFL, 'z'));
    return 0;
}
