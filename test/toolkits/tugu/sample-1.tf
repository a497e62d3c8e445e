realmode TUGU font 1
; Glyphs may differ in size, and short rows end in clear pixels.

char 32
..

char 76 ; L
#...
#
###.

char 105 ; i
#.
..
#.
#.
end
