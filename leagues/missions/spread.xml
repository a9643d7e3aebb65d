<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Fill the grid with copies of your program.</mission>
  <budget>192000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
  </deck>
  <grid width="8" height="8">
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
  </grid>
</scenario>
