<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Take the grid from the Blight.</mission>
  <budget>800000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
    <listing color="B040E0">// The Blight: it spreads, drills, patrols and wrecks the score.
next:
    0
start:
    ISE !10
turn:
    INC way
    AND way !3
    TGT way
    RDW seen mark
    IFE seen mark
    NXT wreck
drill:
    WKN !F
    QSE seen
    IFS seen
    NXT drill
    STW park park
    SIP park
    SET next !mark
copy:
    STW ~next ~next
    DEC next
    IFS next
    NXT copy
    SIP start
    NXT turn
wreck:
    DSC !30
    ISE !2
    NXT turn
park:
    NXT park
mark:
    0666
way:
    0
seen:
    0
</listing>
  </deck>
  <grid width="10" height="10">
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="0" color="2E9BFF" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="B040E0" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
  </grid>
</scenario>
