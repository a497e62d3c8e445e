{ The same calls are in visions.test.ts, as TypeScript. }
{$F+}
uses Visions;

const
  Calls: Integer = 0;

function Background: Integer;
begin
  Inc(Calls);
  if Calls = 3 then Comp_OutText('Waiting');
  Background := 0
end;

var
  Video: Pointer;
  Key: string;
begin
  Comp_SetVideoMode(TEXTC80, Video);
  Comp_SetTextWindow(3, 10, 4, 12);
  Comp_SetTextColor(YELLOW);
  Comp_SetBkColor(BLUE);
  Comp_ClearScreen(CLEAR_WINDOW);
  Comp_WrapOn(1);
  Comp_InstallBkProc(Background);
  Str(Comp_GetKey, Key);
  Comp_OutText(' for key ' + Key + ' at ' + HexStr(Comp_GetSegment(Video), 4) + ' in mode 3');
  Comp_ModifyColors(4, 8, 1, 6, 0, 0, $FF, RED);
  Comp_VertScroll(3, 10, 4, 12, DOWN, 1)
end.
