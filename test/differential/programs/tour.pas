{ Arguments, the environment, the x87, typed files and directories, through Free Pascal's library. }
program Tour;

uses Dos;

var
  Numbers: file of Double;
  Found: SearchRec;
  Value: Double;
  Large: Comp;
  Index: Integer;

begin
  WriteLn(ParamStr(1), ' ', ParamStr(2), ' ', GetEnv('COLOUR'));

  MkDir('DATA');
  Assign(Numbers, 'DATA\FIRST.DAT');
  Rewrite(Numbers);
  for Index := 1 to 6 do
  begin
    Value := Index / 4;
    Write(Numbers, Value);
    WriteLn(Sqrt(Value):14:10, Sin(Value):14:10, Exp(Value):14:10, Ln(Value):14:10, ArcTan(Value):14:10, Round(Value):3);
  end;
  Seek(Numbers, 4);
  Read(Numbers, Value);
  Truncate(Numbers);
  Close(Numbers);
  Rename(Numbers, 'DATA\SECOND.DAT');
  Large := Value * 4000000000.0;
  WriteLn(Large:0:0, ' ', Trunc(Value * 1000));

  FindFirst('DATA\*.DAT', Archive, Found);
  WriteLn(Found.Name, ' ', Found.Size);
  FindNext(Found);
  WriteLn('error ', DosError);
  WriteLn('finished');
  Halt(7);
end.
