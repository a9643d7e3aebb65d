<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Follow the corridors to their ends.</mission>
  <budget>484000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
    <listing color="808080">// A wall: it builds its shield up for ever.
    ISE !1
hold:
    ISE !8
    NXT hold
</listing>
  </deck>
  <grid width="11" height="11">
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="0" color="2E9BFF" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
    <core listing="1" color="808080" />
  </grid>
</scenario>
