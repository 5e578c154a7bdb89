"""Files that other tools write must give what those tools read back."""

import datetime
import random
import subprocess
import unittest

import igraph
import networkx as nx
import numpy as np
import pandas
import scipy.io
import scipy.sparse as sp

from harness import ProgramCase

NAMES = ["Zoë", "a & b", "<c>", 'say "d"', "007", "f,g"]


def random_graph(seed, names=NAMES):
    rng, graph = random.Random(seed), nx.DiGraph()
    graph.add_nodes_from(names)
    pairs = [(u, v) for u in names for v in names if u != v]
    for u, v in list(zip(names, names[1:])) + rng.sample(pairs, 9):
        graph.add_edge(u, v, weight=rng.choice([rng.randrange(1, 99), rng.randrange(1, 999) / 8]))
    return graph


def weights_of(graph):
    return {(str(u), str(v)): float(weight) for u, v, weight in graph.edges(data="weight", default=1)}


class Peers(ProgramCase):
    def test_networkx(self):
        for kind in ["graphml", "gml", "gexf"]:
            for seed, ending in enumerate(["", ".gz", ".bz2"]):
                path = str(self.folder / f"g.{kind}{ending}")
                getattr(nx, f"write_{kind}")(random_graph(seed), path)
                self.assertEqual(self.edges(path), weights_of(getattr(nx, f"read_{kind}")(path)), path)
        graph = random_graph(0, [(v // 2, v % 2) for v in range(6)])
        nx.write_edgelist(graph, self.folder / "g.txt")
        self.assertEqual(self.edges("g.txt"), weights_of(graph))
        graph = nx.path_graph("abcde", nx.DiGraph)
        nx.write_adjlist(graph, self.folder / "g.adj")
        self.assertEqual(self.edges("g.adj", "--format", "adjacency-list"), weights_of(graph))

    def test_undirected_edges_count_both_ways(self):
        graph = random_graph(1).to_undirected()
        for kind in ["graphml", "gml", "gexf"]:
            getattr(nx, f"write_{kind}")(graph, str(self.folder / "g"))
            self.assertIn(f"{2 * len(graph.edges)} edges", self.call("g", "-k", 1))

    def test_igraph(self):
        graph = igraph.Graph.from_networkx(random_graph(2, list("uvwxyz")), vertex_attr_hashable="name")
        for kind in ["graphml", "graphmlz", "gml", "ncol"]:
            graph.write(str(self.folder / "g"), format=kind)
            back = igraph.read(str(self.folder / "g"), format=kind)
            expected = {tuple(back.vs[edge.tuple]["name"]): edge["weight"] for edge in back.es}
            self.assertEqual(self.edges("g"), expected, kind)

    def test_pandas(self):
        graph = random_graph(3)
        rows, table = nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph)
        for frame, index in [(rows, True), (rows, False), (table, True)]:
            for name in ["g.csv", "g.csv.xz", "g.zip", "g.xlsx"]:
                (frame.to_excel if name.endswith("x") else frame.to_csv)(self.folder / name, index=index)
                self.assertEqual(self.edges(name), weights_of(graph), name)
        packed = subprocess.run(["zstd", "-c", self.folder / "g.csv"], capture_output=True, check=True).stdout
        self.assertEqual(self.edges("-", input=packed), weights_of(graph))

    def test_sheets_and_dates(self):
        dated = pandas.DataFrame({"u": ["a", "b"], "v": ["b", "c"], "on": datetime.date(2020, 2, 29)})
        with pandas.ExcelWriter(self.folder / "g.xlsx") as book:
            dated.to_excel(book, "2020", index=False, startrow=2, startcol=1)
            nx.to_pandas_edgelist(random_graph(4)).to_excel(book, "Other")
        self.assertIn('--sheet to one of "2020", "Other"', self.call("g.xlsx", code=3))
        self.assertEqual(self.edges("g.xlsx", "--sheet", 2020), {("a", "b"): 1, ("b", "c"): 1})
        self.assertEqual(self.edges("g.xlsx", "--sheet", 2), weights_of(random_graph(4)))

    def test_scipy(self):
        matrix = sp.csr_matrix(nx.to_numpy_array(random_graph(5)))
        for layout, kind in [("csr", "f8"), ("csc", "f4"), ("coo", "u2"), ("csr", "i8")]:
            sp.save_npz(self.folder / "g.npz", (8 * matrix).astype(kind).asformat(layout), layout != "csc")
            back = sp.load_npz(self.folder / "g.npz").todok()
            self.assertEqual(self.edges("g.npz"), {(str(u), str(v)): w for (u, v), w in back.items()})
        scipy.io.savemat(self.folder / "g.mat", {"g": matrix})
        self.assertIn("MATLAB", self.call("g.mat", code=3))
        np.savez(self.folder / "g.npz", weights=np.eye(3))
        self.assertIn("save_npz", self.call("g.npz", code=3))


if __name__ == "__main__":
    unittest.main()
