<?xml version="1.0" encoding="utf-8"?>
<scenario>
  <mission>Turn as much energy as you can into score.</mission>
  <budget>40960</budget>
  <deck>
    <listing color="2E9BFF">// Your program goes here.
</listing>
  </deck>
  <grid width="4" height="4">
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
    <core listing="0" color="2E9BFF" />
  </grid>
</scenario>
