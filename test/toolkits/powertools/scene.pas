{ The same calls are in powertools.test.ts, as TypeScript. }
uses PowerToo;

const
  Names: array[0..3] of string[7] = ('Open', 'Save as', 'Quit', '');
var
  Items: array[0..3] of Pointer;
  X, Y, Row, Column: Integer;
begin
  for Row := 0 to 3 do Items[Row] := @Names[Row];
  mouse_reset;
  cls($17);
  str(' Disk      File      Help', 0, 0, $70);
  Column := slid_cur(0, 0, 10, $70, $2F, 3, 1);
  size(Items, X, Y);
  col_res(col_menu(Items, 40, 9, 47, 12, $4F, 1), 40, 9, 47, 12);
  col_menu(Items, Column, 1, Column + X, 1 + Y, $70, 4);
  Row := mous_cur(2, Column + 1, X, $70, $2F, Y, 1);
  str(Names[Row - 2], 30, 20, $1E)
end.
