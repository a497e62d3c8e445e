@ECHO OFF
REM The mouse as arrow keys. The left button draws a star, and the right one is F3.
MOUSEKB /Q /L042 /R061F
PAD
MOUSEKB /Q /X
