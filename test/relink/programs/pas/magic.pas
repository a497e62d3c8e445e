{ Ends with status 30, the attribute of yellow on blue, and shows "Popped". }
uses Crt, Magic;
begin
  TextColor(Yellow);
  TextBackground(Blue);
  sent[1] := 'Popped';
  Pop(-1, -1);
  Halt(TextAttr)
end.
