/* Arguments, long arithmetic, the heap and files, through bcc's library. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    FILE *file;
    char *line = malloc(80);
    long factorial = 1;
    int i;

    printf("%d: %s %s\n", argc, argv[1], argv[2]);
    file = fopen("TABLE.TXT", "w");
    for (i = 1; i <= 12; i++) {
        factorial *= i;
        fprintf(file, "%2d %9ld %5ld\n", i, factorial, factorial % 9973);
    }
    fclose(file);

    file = fopen("TABLE.TXT", "r");
    while (fgets(line, 80, file)) fputs(line, stdout);
    fclose(file);
    printf("missing: %d\nfinished\n", fopen("ABSENT.TXT", "r") == NULL);
    return 7;
}
