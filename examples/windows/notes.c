/* Sticky notes on UltraWin. Click a note to raise it and again to tick a line; right-click to move it there. */
#include "uw.h"

#define NOTES 3
#define LINES 3
#define WIDTH 28

static char *titles[NOTES] = {" Shopping ", " Work ", " Games "};
static char *lines[NOTES][LINES] = {
    {"Diskettes", "Printer ribbon", "Mouse mat"},
    {"Relink the menu", "Test the mouse", "Write the manual"},
    {"Finish level 9", "Map the dungeon", "Beat the high score"},
};
static int colours[NOTES] = {BROWN, CYAN, GREEN};

static WINDOW desktop, notes[NOTES];
static int ticked[NOTES][LINES];

static void draw_line(int note, int line)
{
    mv_cs(1, line + 1, &notes[note]);
    wn_printf(&notes[note], "[%c] %s", ticked[note][line] ? 'x' : ' ', lines[note][line]);
}

static void open_note(int note)
{
    WINDOW *window = &notes[note];
    int left = 8 + 18 * note, top = 3 + 5 * note, line;

    wn_create(left, top, left + WIDTH, top + LINES + 3, DBL_BDR, WN_NORMAL, window);
    wn_color(BLACK, colours[note], window);
    wn_bdr_color(WHITE, colours[note], window);
    wn_name(titles[note], window);
    for (line = 0; line < LINES; line++) draw_line(note, line);
    link_window(window);
}

int main(void)
{
    WINDOW *top = &notes[NOTES - 1], *under;
    int note, line;

    init_video(80, 25);
    init_mouse();
    wn_create(0, 0, 79, 24, NO_BDR, WN_NORMAL, &desktop);
    wn_color(LIGHTGRAY, BLUE, &desktop);
    wn_plst(CENTERED, 24, "Left: raise or tick   Right: move here   Esc: quit", &desktop);
    link_window(&desktop);
    for (note = 0; note < NOTES; note++) open_note(note);
    m_show();

    for (wait_event(); Event.key != KEY_ESC; wait_event()) {
        if (!Event.is_mouse) continue;
        under = cr_inwindow(Event.m_x, Event.m_y);
        line = Event.m_y - top->pane.y_min - 2;
        if (Event.m_button == RB) {
            move_wn_right(Event.m_x - top->pane.x_min, top);
            move_wn_down(Event.m_y - top->pane.y_min, top);
        } else if (under == top && line >= 0 && line < LINES) {
            note = (int) (top - notes);
            ticked[note][line] = !ticked[note][line];
            draw_line(note, line);
        } else if (under != &desktop) {
            make_top_window(top = under);
        }
    }
    end_mouse();
    return 0;
}
