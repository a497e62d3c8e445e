{ Ends with status 113, the code of "q", once the user has clicked. }
uses Crt, KMouse;
begin
  SetMouseButtons($1071, $1177, $1265);
  InitMouse(MouseLBPressed);
  Halt(Ord(ReadKey))
end.
