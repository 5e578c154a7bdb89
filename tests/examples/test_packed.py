"""Archives, workbooks and XML, their limits, and what the program says of files."""

import bz2
import gzip
import io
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
            self.call(name, name, code=2),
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
