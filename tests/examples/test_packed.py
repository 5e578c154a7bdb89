"""Archives, workbooks and XML, their limits, and what the program says of files."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import unittest
import zipfile

from harness import ProgramCase

TEXT = b"source,target,weight\na,b,2\nb,c,3\n"
EDGES = {("a", "b"): 2, ("b", "c"): 3}


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def graphml(body, keys="", prolog=""):
    return f'{prolog}<graphml>{keys}<graph edgedefault="directed">{body}</graph></graphml>'.encode()


def workbook(rows, after="", book="", formats=(), hidden=""):
    """Its parts have unusual names. A cell is a number, a text, or its own XML. Style i has format i."""

    def sheet(rows, after=""):
        def cell(value):
            kind = "" if isinstance(value, int) else ' t="str"'
            return value if str(value).startswith("<") else f"<c{kind}><v>{value}</v></c>"

        cells = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        return f"<worksheet><sheetData>{cells}</sheetData>{after}</worksheet>"

    def links(**targets):
        each = (f'<Relationship Id="{k}" Type="x/{k}" Target="{path}"/>' for k, path in targets.items())
        return f"<Relationships>{''.join(each)}</Relationships>"

    ids = [code if isinstance(code, int) else 200 + i for i, code in enumerate(formats)]
    codes = "".join(
        f'<numFmt numFmtId="{i}" formatCode="{code}"/>' for i, code in zip(ids, formats) if i > 99
    )
    styles = "".join(f'<xf numFmtId="{i}"/>' for i in [0, *ids])
    hidden = hidden and f'<sheet name="{hidden}" state="hidden" r:id="old"/>'
    return zipped(
        {
            "_rels/.rels": links(officeDocument="/book/Main.xml"),
            "book/main.xml": f'<workbook>{hidden}<sheet name="Data" r:id="new"/>{book}</workbook>',
            "book/_rels/main.xml.rels": links(new="../a.xml", old="b.xml", styles="look.xml"),
            "book/Look.xml": f"<styles><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></styles>",
            "a.xml": sheet([["from", "to", "weight", "when"][: len(rows[0])], *rows], after),
            "book/b.xml": sheet([["from", "to"], ["p", "q"]]),
        }
    )


class Workbooks(ProgramCase):
    def test_merged_cells_errors_and_escapes(self):
        rows = [
            ["a_x000D_", "b", 2],
            ["<c/>", "_x0063_", 1],
            ["b", "c", 3],
            ["c", '<c t="e"><v>#N/A</v></c>', 9],
        ]
        book = workbook(rows, after='<mergeCells><mergeCell ref="A2:A3"/></mergeCells>')
        self.assertEqual(self.edges("-", input=book), {**EDGES, ("a", "c"): 1})

    def test_formulas_without_values_are_told(self):
        stale = workbook(
            [["a", "b", 2], ["b", "c", "<c><f>1+2</f><v>0</v></c>"]], book='<c fullCalcOnLoad="1"/>'
        )
        self.assertIn("calculated", self.call("-", input=stale))
        empty = workbook([["a", "b", 2], ["b", "c", "<c><f>1+2</f><v/></c>"]])
        self.assertIn("calculated", self.call("-", input=empty, code=3))

    def test_a_hidden_sheet_is_read_only_by_name(self):
        book = workbook([["a", "b", 2], ["b", "c", 3]], hidden="Links")
        self.assertEqual(self.edges("-", input=book), EDGES)
        self.assertEqual(self.edges("-", "--sheet", "links", input=book), {("p", "q"): 1})

    def test_formats_tell_dates_from_weights(self):
        for date in ["mmmm", "[$-409]d/m/yy h:mm", 31, 57]:
            row = ["a", "b", '<c s="1"><v>2</v></c>', '<c s="2"><v>43833</v></c>']
            book = workbook([row], formats=["#,##0.00\\ _D_M", date])
            found = json.loads(self.call("-", "-k", 2, "--period", "when", "--json", input=book))
            self.assertEqual((found["total_weight"], found["periods"][0]["period"]), (2, "2020-01-03"))

    def test_numeric_cells_need_no_guess(self):
        rows = [["a", "b", "<c><v>1.234</v></c>"], ["b", "c", "<c><v>2.345</v></c>"], ["a", "c", "2,5"]]
        rows.append(["c", " ", 1])
        expected = {("a", "b"): 1.234, ("b", "c"): 2.345, ("a", "c"): 2.5}
        self.assertEqual(self.edges("-", input=workbook(rows)), expected)

    def test_a_numeric_cell_is_a_number_whatever_the_others_hold(self):
        ends = ["<c><v>1.1</v></c>", "<c><v>1.2</v></c>"]
        rows = [[*ends, '<c s="1"><v>1.234</v></c>', "2,5"]]
        book = workbook(rows, formats=["$0.0,,M"])
        for flags in [], ["--decimal-mark", ","]:
            self.assertEqual(self.edges("-", *flags, input=book), {("1.1", "1.2"): 1.234})
        book = workbook([["a", "b", "1.234"], ["b", "c", "<c><v>2.345</v></c>"]])
        expected = {("a", "b"): 1234, ("b", "c"): 2.345}
        self.assertEqual(self.edges("-", "--decimal-mark", ",", input=book), expected)

    def test_a_serial_day_is_the_one_that_excel_shows(self):
        for serial, day in [("43830.9999999999", "2020-01-01"), ("1", "1900-01-01"), ("61", "1900-03-01")]:
            book = workbook([["a", "b", 2, f'<c s="1"><v>{serial}</v></c>']], formats=[14])
            found = json.loads(self.call("-", "-k", 2, "--period", "when", "--json", input=book))
            self.assertEqual(found["periods"][0]["period"], day)


class Specifications(ProgramCase):
    def test_graphml_defaults_namespaces_and_entities(self):
        key = '<key id="r" for="edge" attr.name="relation"><default>cites</default></key>'
        body = '<edge source="a" target="b"/><edge source="b" target="c"><data key="r">x</data></edge>'
        self.assertEqual(self.edges("-", "--relation", "cites", input=graphml(body, key)), {("a", "b"): 1})
        body = '<edge xmlns:x="u" x:source="q" source="a" target="b"/>'
        body += '<x:edge xmlns:x="u" source="p" target="q"/>'
        self.assertEqual(self.edges("-", input=graphml(body)), {("a", "b"): 1})
        doctype = '<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "graphml.dtd">'
        unknown = graphml('<edge source="Ren&eacute;" target="Ren"/>', prolog=doctype)
        self.assertIn("undefined entity", self.call("-", input=unknown, code=3))

    def test_the_last_copy_of_a_tar_member_counts(self):
        packed = io.BytesIO()
        with tarfile.open(fileobj=packed, mode="w") as archive:
            for content in [b"x,y\n", TEXT]:
                member = tarfile.TarInfo("g.csv")
                member.size = len(content)
                archive.addfile(member, io.BytesIO(content))
        self.assertEqual(self.edges("-", input=packed.getvalue()), EDGES)

    def test_members_are_told_by_whole_words(self):
        packed = zipped({"citations.csv": TEXT, "papers.csv": "id,title\n"})
        self.assertIn('"citations.csv", "papers.csv"', self.call("-", input=packed, code=3))
        self.assertEqual(self.edges("-", input=zipped({"acknowledgements.txt": "a b", "g.csv": TEXT})), EDGES)

    def test_members_keep_their_accents(self):
        packed = zipped({"données/edges.csv": TEXT, "x/edges.csv": "p q\n"})
        self.assertEqual(self.edges("-", "--member", "données/edges.csv", input=packed), EDGES)

    def test_dynamic_weights_beat_the_static_one(self):
        text = """<gexf><graph defaultedgetype="directed"><attributes class="edge" mode="dynamic">
            <attribute id="weight" title="Weight"/></attributes><edges><edge source="a" target="b" weight="9">
            <attvalues><attvalue for="weight" value="0.5" start="1"/>
            <attvalue for="weight" value="1.5" start="2"/>
            </attvalues></edge><edge source="b" target="c" weight="3"/></edges></graph></gexf>"""
        self.assertEqual(self.edges("-", input=text.encode()), EDGES)

    def test_graphml_as_networkx_reads_it(self):
        keys = '<key id="w" for="edge" attr.name="weight"/>'
        keys += '<key id="g" for="graphml" attr.name="weight"><default>7</default></key>'
        body = '<node xml:id="x" id="a"/><edge source="a" target="b"><data key="w">0x1.8p+1</data></edge>'
        text = graphml(
            body + '<edge source="b" target="Łódź"/>', keys, '<?xml version="1.0" encoding="ISO-8859-2"?>'
        )
        text = text.decode().encode("iso-8859-2")
        self.assertEqual(self.edges("-", input=text), {("a", "b"): 3, ("b", "Łódź"): 1})
        self.assertEqual(json.loads(self.call("-", "-k", 1, "--json", input=text))["vertices"], 3)

    def test_gml_may_open_with_a_comment_and_name_its_letters(self):
        text = (
            b'comment "x"\ngraph [ directed 1 node [ id 1 label "&uuml;&beta;" ] edge [ source 1 target 2 ] ]'
        )
        self.assertEqual(self.edges("-", input=text), {("üβ", "2"): 1})


class Packing(ProgramCase):
    def test_every_packing_gives_the_same_graph(self):
        tar = io.BytesIO()
        with tarfile.open(fileobj=tar, mode="w:bz2") as archive:
            for name in ["g/README.g", "g/out.g"]:
                entry = tarfile.TarInfo(name)
                entry.size = len(TEXT)
                archive.addfile(entry, io.BytesIO(TEXT))
        for packed in [
            *(pack(TEXT[:25]) + pack(TEXT[25:]) for pack in (gzip.compress, bz2.compress, lzma.compress)),
            tar.getvalue(),
            zipped({"README.txt": "x", "__MACOSX/._g.csv": "x", "data/g.csv.gz": gzip.compress(TEXT)}),
            zipped({"nodes.csv": "x", "edges.csv": TEXT}),
        ]:
            self.assertEqual(self.edges("-", input=packed), EDGES)
            (self.folder / "g").write_bytes(packed)
            self.assertEqual(self.edges("g", "--stream"), EDGES)

    def test_damage_is_an_error(self):
        for pack in (gzip.compress, bz2.compress, lzma.compress):
            whole = pack(TEXT)
            for packed in [whole + b"c,d,4\n", whole + whole[:12] + b"?" * 30, whole[:-5]]:
                self.assertIn("damaged", self.call("-", input=packed, code=3))
        self.assertIn("damaged", self.call("-", input=zipped({"g.csv": TEXT})[:-30], code=3))

    def test_members_are_listed_and_chosen(self):
        packed = zipped({"x/one.csv": "p q\n", "x/two.csv": TEXT})
        self.assertIn('--member to one of "x/one.csv", "x/two.csv"', self.call("-", input=packed, code=3))
        self.assertEqual(self.edges("-", "--member", "two.csv", input=packed), EDGES)
        self.assertIn("archive only", self.call("-", "--member", "two.csv", input=TEXT, code=3))

    def test_limits(self):
        swollen = b"a,b\n" + b"\n" * 3_000_000
        for packed in (bz2.compress(swollen), zipped({"g": swollen}), gzip.compress(swollen)):
            self.assertIn("--spare-bytes", self.call("-", "--spare-bytes", 1000, input=packed, code=3))
        nested = TEXT
        for _ in range(5):
            nested = gzip.compress(nested)
        self.assertIn("4 layers", self.call("-", input=nested, code=3))
        self.assertIn("limit of 100", self.call("-", input=graphml("<a>" * 200), code=3))
        self.assertIn("limit of 100", self.call("-", input=b"graph [ " + b"a [ " * 200, code=3))


class Xml(ProgramCase):
    def test_defaults_directions_and_drawn_labels(self):
        keys = '<key id="w" for="edge" attr.name="Weight"><default>2</default></key><key id="g" for="node"/>'
        label = '<data key="g"><y:ShapeNode><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></y:ShapeNode></data>'
        body = (
            f'<node id="n0">{label}</node><edge source="n0" target="b"/>'
            '<edge source="b" target="c"><data key="w">3</data></edge>'
            '<edge source="b" target="c" directed="false"><data key="w">1</data></edge>'
        )
        expected = {("a", "b"): 2, ("b", "c"): 4, ("c", "b"): 1}
        self.assertEqual(self.edges("-", input=graphml(body, keys)), expected)

    def test_no_entity_is_read(self):
        self.write("secret.txt", "hidden")
        prolog = '<!DOCTYPE graphml [<!ENTITY x SYSTEM "secret.txt">]>'
        self.assertIn("entity", self.call("-", input=graphml("&x;", prolog=prolog), code=3))
        whole = graphml('<edge source="a" target="b"/>')
        self.assertIn("cut short", self.call("-", input=whole[:-5], code=3))


class Wording(ProgramCase):
    def test_standard_output_is_appended_to(self):
        self.write("log.txt", "earlier\n")
        with open(self.folder / "log.txt", "a") as log:
            self.call("-", "-k", 3, "--labels", "/dev/stdout", input=TEXT, stdout=log)
        self.assertRegex(self.read("log.txt"), r"(?s)^earlier\nvertex,cluster.*\nFile ")

    def test_numbers_are_decimal(self):
        path = "".join(f"{v} {v + 1}\n" for v in range(20)).encode()
        self.assertIn('"k": 10,', self.call("-", "-k", "010", "--json", input=path))
        self.assertIn('"k": 8,', self.call("-", "-k", "08", "--json", input=path))
        self.assertIn("too large", self.call("-", "--seed", 2**64, input=path, code=2))
        self.call("-", "--seed", -1, input=path, code=2)

    def test_no_control_code_reaches_the_terminal(self):
        name = self.write("\x1b[2J\x9b.csv", "from,to,\x1b[1m\x9bx\na,b,c\n")
        for message in [
            self.call(name),
            self.call(name, "--json"),
            self.call(name, "-k", 9, code=3),
            self.call(name, "--weight", "\x07", code=3),
            self.call(name + "x", code=3),
            self.call(name, "--" + name, code=2),
            self.call(name, name),
            self.call(name, "--labels", name + "/x", code=1),
        ]:
            self.assertNotRegex(message, "[\x00-\x09\x0b-\x1f\x7f-\x9f]")

    def test_grammar_agrees_and_flags_are_named(self):
        summary = self.call("-", input=b"from,to\na,b\na,a\nc,\n")
        self.assertRegex(summary, r"1 edge; 1 self-loop ignored; 1 vertex in no")
        self.assertIn("1 row, from line 4 on, has", summary)
        self.assertIn("set --header or --no-header", self.call("-", input=b"p,q\na,b\n"))


if __name__ == "__main__":
    unittest.main()
