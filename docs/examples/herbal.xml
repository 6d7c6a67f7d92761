<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE herbal [
<!ELEMENT herbal (title, part+)>
<!ELEMENT title (#PCDATA)>
<!ELEMENT part (title, entry+)>
<!ELEMENT entry (name, (sense | see)+)>
<!ATTLIST entry id ID #REQUIRED latin CDATA #IMPLIED use (kitchen | physic) "physic">
<!ELEMENT name (#PCDATA)>
<!ELEMENT sense (#PCDATA | hi | note)*>
<!ELEMENT see (#PCDATA)>
<!ATTLIST see target IDREF #REQUIRED>
<!ELEMENT hi (#PCDATA)>
<!ELEMENT note (#PCDATA | hi)*>
]>
<herbal>
  <title>A Little Herbal</title>
  <part>
    <title>Of the garden</title>
    <entry id="sage" latin="Salvia" use="kitchen">
      <name>Sage</name>
      <sense><hi>A</hi>LWAYS cut the leaf<note>Never the root.</note> before noon.</sense>
      <sense>Steeped in wine, it clears the voice.</sense>
    </entry>
    <entry id="rue" latin="Ruta">
      <name>Rue</name>
      <sense>A bitter leaf. Sow it far from sage &amp; basil.</sense>
    </entry>
  </part>
  <part>
    <title>Of the hedge</title>
    <entry id="grace">
      <name>Herb-of-grace</name>
      <see target="rue">The same as <![CDATA[rue]]>.</see>
    </entry>
    <entry id="sloe" use="kitchen">
      <name>Sloe</name>
      <sense>Its <hi>bitter</hi> fruit is better after frost;
        the leaf is always left.</sense>
    </entry>
  </part>
</herbal>
