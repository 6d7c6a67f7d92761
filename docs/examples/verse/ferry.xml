<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>The Last Ferry</title></titleStmt>
      <publicationStmt><p>Written for the Manuzio tutorial.</p></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text xml:lang="en">
    <body>
      <div type="scene" n="1">
        <head>A landing, at night</head>
        <sp who="#traveller">
          <speaker>Traveller</speaker>
          <l n="1">I have been walking since the bells, and all</l>
          <l n="2">The way I told myself the boat would wait</l>
          <l n="3">Because it must. My sister lies across</l>
          <l n="4" part="I">That water, ill.</l>
        </sp>
        <sp who="#ferryman">
          <speaker>Ferryman</speaker>
          <l n="4" part="F">The boat is tied till dawn.</l>
          <l n="5">The river is too high. The lamp is out.</l>
        </sp>
        <sp who="#traveller">
          <speaker>Traveller</speaker>
          <l n="6">Then sell me, <stage>opening her purse</stage> if you will not come, the use</l>
          <l n="7">Of both your oars, and tell me where the stream</l>
          <l n="8" part="I">Runs slowest.</l>
        </sp>
        <sp who="#ferryman">
          <speaker>Ferryman</speaker>
          <l n="8" part="F">Put that by. I'll get my coat.</l>
        </sp>
      </div>
    </body>
  </text>
</TEI>
