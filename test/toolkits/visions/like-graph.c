/* Draws one screen with VISIONS, or with the graphics library of Microsoft C. */
#include <conio.h>
#ifdef MICROSOFT
#include <graph.h>
#define CLEAR_SCREEN _GCLEARSCREEN
#define CLEAR_WINDOW _GWINDOW
#define ClearScreen _clearscreen
#define OutText _outtext
#define SetBkColor _setbkcolor
#define SetTextColor _settextcolor
#define SetTextPosition _settextposition
#define SetTextWindow(row, col, height, width) _settextwindow(row, col, row + height - 1, col + width - 1)
#define WrapOn _wrapon
#else
#include "compconv.h"
#endif

char *texts[] = {
    "abcde", "abcdefg\rX", "abcde\nx", "abcdefghijklmno", "a\nb\nc\nd", "a\tb\b\7\1", "\n\n\n", "abcdefghijklmnopq"
};

int main(void)
{
    int wraps, index;

    ClearScreen(CLEAR_SCREEN);
    OutText("one ");
    cputs("\r\nother");
    OutText("two");
    for (wraps = 0; wraps < 2; wraps++) {
        for (index = 0; index < 8; index++) {
            WrapOn(wraps);
            SetBkColor((long) (index + 8 * wraps));
            SetTextColor(5 * index + 1);
            SetTextWindow(4 + 10 * wraps, 2 + 8 * index, 3, 5);
            OutText(texts[index]);
            SetTextWindow(8 + 10 * wraps, 2 + 8 * index, 3, 5);
            ClearScreen(CLEAR_WINDOW);
            SetTextPosition(index, 7 - index);
            OutText(texts[index]);
            WrapOn(1);
            OutText("!");
        }
    }
    return 0;
}
