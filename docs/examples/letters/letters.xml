<?xml version="1.0" encoding="UTF-8"?>
<archive>
  <about>Two letters between a printer and his paper mill, invented for this example.</about>
  <letter year="1501">
    <from>Bartolo</from>
    <to>Agnese</to>
    <para>The <u>thin</u>nest paper you have, and soon.<margin>Twenty reams.</margin> We print
      small books now, and <person key="doge">the Doge</person> wants one.</para>
  </letter>
  <letter year="1502">
    <from>Agnese</from>
    <to>Bartolo</to>
    <to>His partners</to>
    <para>The river froze and the mill stood still. Tell <person key="doge">him</person> to wait.</para>
  </letter>
</archive>
