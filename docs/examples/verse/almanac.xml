<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader>
    <fileDesc>
      <titleStmt><title>An Almanac in Couplets</title></titleStmt>
      <publicationStmt><p>Written for the Manuzio tutorial.</p></publicationStmt>
      <sourceDesc><p>Born digital.</p></sourceDesc>
    </fileDesc>
  </teiHeader>
  <text xml:lang="en">
    <body>
      <pb n="1"/>
      <div type="poem" n="1">
        <head>March</head>
        <lg>
          <l n="1">The ditches run. The rooks repair their town.</l>
          <l n="2">What winter built, the morning sun pulls down.</l>
          <l n="3">Sow peas, but do not trust a sky too blue,</l>
          <l n="4">For frost has one more call to pay on you.</l>
        </lg>
      </div>
      <div type="poem" n="2">
        <head>October</head>
        <lg>
          <l n="1">Bring in the pears, and lay them out on straw.</l>
          <l n="2">Keep back for eating those that show a flaw.</l>
          <pb n="2"/>
          <l n="3">The wasp<note>Drowsy by now, but still armed.</note> that all the summer robbed the wall</l>
          <l n="4">Lies drunk, and will not live to see them fall.</l>
        </lg>
      </div>
    </body>
  </text>
</TEI>
