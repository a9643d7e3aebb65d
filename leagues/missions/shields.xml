<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Break through the shields of the sleepers.</mission>
  <budget>196000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
    <listing color="C8A000">// A sleeper: it raises a shield once and never wakes.
    ISE !1
    ISE !3F
doze:
    NXT doze
</listing>
  </deck>
  <grid width="7" height="7">
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="0" color="2E9BFF" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
    <core listing="1" color="C8A000" />
  </grid>
</scenario>
