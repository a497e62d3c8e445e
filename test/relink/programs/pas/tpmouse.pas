{ Ends with status 104, the sum of the position. }
uses Crt, Dos, Graph, Mouse;
begin
  MOUSE_RESET(TheMouse);
  MOUSE_SET_POSITION(80, 24);
  MOUSE_GET_POSITION(StaMouse);
  Halt(StaMouse.Column + StaMouse.Row)
end.
