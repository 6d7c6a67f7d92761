<poem>
<l>La città, ferma.</l>
<l>É sera, é tardi</l>
<l>ΛΌΓΟΣ <!-- two
lines --> λόγος</l>
</poem>
