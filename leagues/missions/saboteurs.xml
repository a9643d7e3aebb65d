<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Stop the saboteurs and put their cores to work.</mission>
  <budget>294000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
    <listing color="E0503C">// A saboteur: it wrecks the score, and adds to its shield every fourth turn.
wreck:
    ISE !1
    DSC !2
    NXT wreck
</listing>
  </deck>
  <grid width="7" height="7">
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="0" color="2E9BFF" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
    <core listing="-1" color="000000" />
    <core listing="1" color="E0503C" />
  </grid>
</scenario>
