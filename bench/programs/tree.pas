{ Compiled Pascal in the large model: far pointers, the heap, strings and long integers. }
program Tree;

type
  Link = ^Node;
  Node = record
    Key: string[11];
    Count: LongInt;
    Left, Right: Link;
  end;

var
  Seed, Sum: LongInt;

function Next(Limit: Word): Word;
begin
  Seed := Seed * 1103515245 + 12345;
  Next := (Seed shr 16) mod Limit;
end;

procedure Insert(var Root: Link; const Key: string);
begin
  if Root = nil then
  begin
    New(Root);
    Root^.Key := Key;
    Root^.Count := 1;
    Root^.Left := nil;
    Root^.Right := nil;
  end
  else if Key < Root^.Key then Insert(Root^.Left, Key)
  else if Key > Root^.Key then Insert(Root^.Right, Key)
  else Inc(Root^.Count);
end;

procedure SumAndFree(Root: Link);
begin
  if Root = nil then Exit;
  SumAndFree(Root^.Left);
  Sum := (Sum * 31 + Root^.Count * Length(Root^.Key)) mod 1000003;
  SumAndFree(Root^.Right);
  Dispose(Root);
end;

var
  Root: Link;
  Key: string;
  Pass, Index: Integer;

begin
  Seed := 1;
  Sum := 0;
  for Pass := 1 to 50 do
  begin
    Root := nil;
    for Index := 1 to 1000 do
    begin
      Str(Next(300), Key);
      Insert(Root, Chr(Ord('a') + Next(4)) + Key);
    end;
    SumAndFree(Root);
  end;
  WriteLn(HexStr(Sum, 4));
end.
