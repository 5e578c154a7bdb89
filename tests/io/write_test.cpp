#include "support/files.hpp"

#include <simpleherm/io/edge_file.hpp>

#include <map>
#include <random>
#include <set>

namespace test {
namespace {

using EdgeMap = std::map<std::pair<std::string, std::string>, double>;

EdgeMap by_name(const NamedGraph& graph) {
    EdgeMap edges;
    for (std::size_t u = 0; u < graph.names.size(); ++u) {
        edges[{graph.names[u], ""}] = 0;
        for (Adjacency::InnerIterator entry(graph.adjacency, static_cast<int>(u)); entry; ++entry) {
            edges[{graph.names[u], graph.names[static_cast<std::size_t>(entry.index())]}] = entry.value();
        }
    }
    return edges;
}

NamedGraph awkward_graph(unsigned seed) {
    const Names pieces{"a",
                       "7",
                       "0",
                       " ",
                       ",",
                       ";",
                       "\t",
                       "\"",
                       "'",
                       "\n",
                       "#",
                       "%",
                       "=",
                       "-",
                       "{",
                       "}",
                       "\\",
                       "|",
                       "é",
                       "\xc2\xa0",
                       "source",
                       "target",
                       "a name of more than twenty-eight bytes"};
    std::mt19937 random(seed);
    std::set<std::string> names;
    for (const std::size_t size = 2 + random() % 12; names.size() < size;) {
        std::string name;
        for (std::size_t count = 1 + random() % 4; count > 0; --count) {
            name += pieces[random() % pieces.size()];
        }
        names.insert(name);
    }
    const auto size = static_cast<int>(names.size());
    NamedGraph graph{Adjacency(size, size), Names(names.begin(), names.end()), {}};
    for (std::size_t count = 1 + random() % 20; count > 0; --count) {
        const auto place = static_cast<int>(random() % 100'000);
        const double mantissa = static_cast<double>(1 + random() % 9999) / 1000;
        graph.adjacency.coeffRef(place % size, place / size % size) =
            std::ldexp(mantissa, place % 3 * (place % 900 - 450));
    }
    return graph;
}

} // namespace

TEST_CASE("what is written reads back exactly", "[io]") {
    for (unsigned seed = 0; seed < 2000; ++seed) {
        const NamedGraph graph = awkward_graph(seed);
        std::ostringstream list;
        write_edge_list(list, graph.adjacency, graph.names);
        CAPTURE(seed, list.str());
        REQUIRE((by_name(read_text(list.str())) == by_name(graph)));

        std::ostringstream market;
        write_matrix_market(market, Eigen::SparseMatrix<double>(graph.adjacency));
        REQUIRE(Eigen::MatrixXd(read_text(market.str()).adjacency) == Eigen::MatrixXd(graph.adjacency));
    }
}

TEST_CASE("so do vertices whose names look like dates or totals", "[io]") {
    const std::string written = GENERATE("source,target,weight\n1900-01-01,2023-03-15,1\n",
                                         "source,target,weight\na,b,1\na,c,1\na,Total,2\n");
    const NamedGraph graph = read_text(written);
    std::ostringstream again;
    write_edge_list(again, graph.adjacency, graph.names);
    CHECK(again.str() == written);
}

TEST_CASE("labels are written with names that stay text", "[io]") {
    std::ostringstream out;
    write_labels(out, {"=SUM(A1)", "a,b", "-1"}, labels_of({0, 1, -1}), Eigen::Vector3d(-0.5, 0.5, 0),
                 Eigen::Vector3d(1, 0.75, 0));
    CHECK(out.str() ==
          "vertex,cluster,position,confidence\n'=SUM(A1),0,-0.5,1\n\"a,b\",1,0.5,0.75\n-1,-1,,\n");
    CHECK_THAT(refusal([&] { write_labels(out, {"a"}, labels_of({0, 1})); }), mentions("1 name for 2"));
    out.setstate(std::ios::badbit);
    CHECK_THROWS_AS(write_labels(out, {}, labels_of({0})), std::runtime_error);
}

TEST_CASE("a streamed file gives the edges and names of one that is read whole", "[io]") {
    std::string doubtful = "package,dependency\n";
    for (int i = 1; i < 100; ++i) {
        doubtful += "p" + std::to_string(i) + ",p" + std::to_string(i / 2) + "\n";
    }
    const std::string content =
        GENERATE_COPY(as<std::string>(), doubtful, "a,b,2\nb,c,3\nd,,\n",
                      "%%MatrixMarket matrix coordinate real symmetric\n4 4 1\n2 1 3\n");
    EdgeFile file([&] { return std::make_unique<std::istringstream>(content); });
    const NamedGraph whole = read_text(content);
    for (int pass = 0; pass < 2; ++pass) {
        Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(whole.adjacency.rows(), whole.adjacency.rows());
        int last = 0;
        file.source()([&](const Edge& edge) {
            last = std::max({last, edge.from, edge.to});
            REQUIRE(last < sums.rows());
            sums(edge.from, edge.to) += edge.weight;
        });
        CHECK(sums == Eigen::MatrixXd(whole.adjacency));
        CHECK(last + 1 == sums.rows());
        CHECK(file.names() == whole.names);
    }
}

} // namespace test
