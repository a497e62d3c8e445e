program Main;
uses Sample;

{$F+}
function Combine(First: Integer; Second: LongInt): LongInt;
begin
  Combine := Second + First + counter
end;

const
  Values: triple = (1, 2, 30);
var
  Line: string;
  One, Other: Integer;
  P: point;
  Memory: Pointer;
begin
  WriteLn(counter, ' ', origin.y, ' ', names[2], ' ', ANSWER, ' ', BIG);
  bump(3);
  One := 1;
  Other := 2;
  swap2(One, Other);
  WriteLn(minus(100000, -5), ' ', counter, ' ', One, ' ', Other);
  Line := 'o';
  append2(Line, 'k');
  WriteLn(shout('quiet'), ' ', Line);
  P.tag := 200;
  P.x := -300;
  scale(P, 1000);
  WriteLn(P.y, ' ', sumof(P), ' ', total(Values, 3), ' ', last(Values), ' ', Ord(iseven(4)));
  keep(Combine);
  WriteLn(apply(5));
  Memory := block(100);
  FreeMem(Memory, 100);
  WriteLn(Ord(Memory <> nil));
  WriteLn(readword)
end.
