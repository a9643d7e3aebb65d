<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Put your four neighbours to work.</mission>
  <budget>65000</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
  </deck>
  <grid width="5" height="5">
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
  </grid>
</scenario>
