<t:text xmlns:t="urn:text" xmlns:u="urn:unused"><t:p xml:id="p1"><w.form>so</w.form></t:p></t:text>
