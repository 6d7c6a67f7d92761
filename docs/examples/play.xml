<?xml version="1.0" encoding="UTF-8"?>
<PLAY>
<TITLE>The Printer's Devil</TITLE>
<PERSONAE>
<TITLE>Persons of the Play</TITLE>
<PERSONA>ORSOLA, mistress of a press in Venice.</PERSONA>
<PERSONA>TITO, her apprentice.</PERSONA>
<PERSONA>BASILIO, a poet.</PERSONA>
<PERSONA>LIVIA, who reads the proofs.</PERSONA>
</PERSONAE>

<ACT><TITLE>ACT I</TITLE>
<PROLOGUE><TITLE>PROLOGUE</TITLE>
<SPEECH>
<SPEAKER>CHORUS</SPEAKER>
<LINE>Suppose a shop, a lamp, a tray of lead,</LINE>
<LINE>And one small letter where it should not be.</LINE>
</SPEECH>
</PROLOGUE>

<SCENE><TITLE>SCENE I. The printing house, before dawn.</TITLE>
<STAGEDIR>Enter ORSOLA and TITO</STAGEDIR>
<SPEECH>
<SPEAKER>ORSOLA</SPEAKER>
<LINE>The ink is mixed. The paper has been damped.</LINE>
<LINE>Is every sonnet locked within its frame?</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>TITO</SPEAKER>
<LINE>All forty, mistress, and the sheets are pulled.</LINE>
<LINE><STAGEDIR>Aside</STAGEDIR> She need not know the case ran short of Ls.</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>ORSOLA</SPEAKER>
<LINE>Then hang them up. The poet comes at six.</LINE>
<LINE>He pays by noon, or else we do not eat.</LINE>
</SPEECH>
<STAGEDIR>Exeunt</STAGEDIR>
</SCENE>

<SCENE><TITLE>SCENE II. The same, at six.</TITLE>
<STAGEDIR>Enter BASILIO, reading, and ORSOLA</STAGEDIR>
<SPEECH>
<SPEAKER>BASILIO</SPEAKER>
<LINE>For seven winters I have loved, and kept</LINE>
<LINE>My love as close as misers keep the key</LINE>
<LINE>That locks the box that holds the other keys,</LINE>
<LINE>And now the world shall read it. What is this?</LINE>
<STAGEDIR>Holds a sheet to the lamp</STAGEDIR>
<LINE>Where I wrote love, your boy has printed dove,</LINE>
<LINE>Not once, but o'er and o'er, until my book</LINE>
<LINE>Is one long pigeon loft!</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>ORSOLA</SPEAKER>
<LINE>It rhymes the same.</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>BASILIO</SPEAKER>
<LINE>It rhymes! And shall the lady that I love</LINE>
<LINE>Be told that I am sick, and like to die,</LINE>
<LINE>Of dove?</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>ORSOLA</SPEAKER>
<LINE>I'll fetch the boy. Sit down. Don't weep.</LINE>
<LINE>The paper has been damped enough today.</LINE>
</SPEECH>
<STAGEDIR>Exeunt</STAGEDIR>
</SCENE>
</ACT>

<ACT><TITLE>ACT II</TITLE>
<SCENE><TITLE>SCENE I. The drying loft.</TITLE>
<STAGEDIR>LIVIA among the sheets. Enter BASILIO, ORSOLA and TITO</STAGEDIR>
<SPEECH>
<SPEAKER>LIVIA</SPEAKER>
<LINE>I saw the fault on Monday. It may stand.</LINE>
<LINE>I have read proof for twenty loving men</LINE>
<LINE>And never found a living thing in one.</LINE>
<LINE>But here is something warm that comes back home.</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>BASILIO</SPEAKER>
<LINE>You like it, then? For it was you I meant</LINE>
<LINE>In all the forty, and I sent them here</LINE>
<LINE>Because I knew no other way to make</LINE>
<LINE>You read of love with care.</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>LIVIA</SPEAKER>
<LINE>I know. I did.</LINE>
<LINE>A love that asks for proof has come to me.</LINE>
</SPEECH>
<SPEECH>
<SPEAKER>ORSOLA</SPEAKER>
<SPEAKER>TITO</SPEAKER>
<LINE>Then let it stand, and pay us before noon.</LINE>
</SPEECH>
<STAGEDIR>Exeunt all but TITO</STAGEDIR>
</SCENE>

<EPILOGUE><TITLE>EPILOGUE</TITLE>
<SUBTITLE>Spoken with inky hands</SUBTITLE>
<SPEECH>
<SPEAKER>TITO</SPEAKER>
<LINE>If you have found an error in our play,</LINE>
<LINE>Be slow to mend it. Read it once again.</LINE>
<LINE>The king of poets, on his finest day,</LINE>
<LINE>Owed half a line to some boy's slipping pen.</LINE>
</SPEECH>
</EPILOGUE>
</ACT>
</PLAY>
