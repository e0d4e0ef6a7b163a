<worksheet><si><t>time (s)</t></si><si><r><t>acc </t></r><r><t>(g)</t></r></si><sheetData>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="D1" t="inlineStr"><is><t>a;b</t></is></c></row>
<row r="2"><c r="A2"><v>0</v></c><c r="B2"><v>0.1</v></c><c r="D2" t="b"><v>1</v></c></row>
<row r="4"><c r="A4"><f>A2+0.01</f><v>0.01</v></c><c><v>-2E-2</v></c></row>
</sheetData></worksheet>
