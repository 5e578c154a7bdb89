#include "support/files.hpp"

#include <clocale>
#include <map>
#include <random>

#include <simpleherm/io/detail/text/numbers.hpp>

namespace test {

TEST_CASE("edge lists as people write them", "[io]") {
    const auto [content, edges] = GENERATE(table<std::string, std::string>({
        {"7 4000000000", "7>4000000000:1"},
        {"007 7\n", "007>7:1"},
        {"C# F#\n# a comment\n% another\n", "C#>F#:1"},
        {"\xef\xbb\xbfSource, Target, Weight\r\na, b, 2\r\n", "a>b:2"},
        {"a,b,2\rb,c,3\r", "a>b:2 b>c:3"},
        {"Target,Source\nb,a\n", "a>b:1"},
        {"to,from\nb,a\n", "a>b:1"},
        {"Weight,Target,Source\n4,b,a\n", "a>b:4"},
        {"alice,bob\nbob,carol\n", "alice>bob:1 bob>carol:1"},
        {"alice,bob\ncarol,dave\n", "alice>bob:1 carol>dave:1"},
        {"seller,buyer,tonnes\na,b,2\n", "a>b:2"},
        {"left,right\n1,2\n2,3\n", "1>2:1 2>3:1"},
        {"Trade flows\n\nsource,target\na,b\n", "a>b:1"},
        {"Trade flows, 2020\n\nsource,target\na,b\n", "a>b:1"},
        {"Trade flows,,\n,,\nseller,buyer,tonnes\na,b,2\n,,\n", "a>b:2"},
        {"Trade flows\nseller;buyer;tonnes\na;b;2\n", "a>b:2"},
        {"sep=;\na;b\n", "a>b:1"},
        {"a;b;0,5", "a>b:0.5"},
        {"a;b;1.234\nb;c;1.234,5", "a>b:1234 b>c:1234.5"},
        {"a;b;1\xc2\xa0"
         "234,5",
         "a>b:1234.5"},
        {"a,b,\"1,234.5\"", "a>b:1234.5"},
        {"a,b,\"0,5\"", "a>b:0.5"},
        {"a b 0,5\nb c 1,25", "a>b:0.5 b>c:1.25"},
        {"a b 1e3\nb c +2", "a>b:1000 b>c:2"},
        {"\"Korea, Rep.\",Japan,3", "Korea, Rep.>Japan:3"},
        {"Smith, J;Doe, A\n", "Smith, J>Doe, A:1"},
        {"a,b,x;y\nb,c,y;z\n", "a>b:1 b>c:1"},
        {"New York\tLos Angeles\t3", "New York>Los Angeles:3"},
        {"New York,Los Angeles\n", "New York>Los Angeles:1"},
        {"ann\tRoom 12\nbob\tRoom 12\n", "ann>Room 12:1 bob>Room 12:1"},
        {"1\t2\n2 3\n3\t4\n", "1>2:1 2>3:1 3>4:1"},
        {"  1   2  \n 2   3\n", "1>2:1 2>3:1"},
        {"a|b|2\n", "a>b:2"},
        {"source,target\na b c,d e f\n", "a b c>d e f:1"},
        {"a,b\n\xef\xbb\xbf"
         "b,Zo\xc3\xab\n",
         "a>b:1 b>Zoë:1"},
        {"NA,ZA,3", "NA>ZA:3"},
        {"\"say \"\"hi\"\"\",\"two\nlines\"\n", "say \"hi\">two\nlines:1"},
        {"\"Big\" Al\tBo\n", "\"Big\" Al>Bo:1"},
        {"a b {'weight': 2.5}\nb c {}\n", "a>b:2.5 b>c:1"},
        {"a b {'kind': 'x', 'weight': np.float64(2.5)}\n", "a>b:2.5"},
        {"a,b,{'kind': 'x', 'weight': 2}\n", "a>b:2"},
        {"a,b\na,b\na,a\n", "a>a:1 a>b:2"},
        {"a,b,0\nb,c,1\n", "b>c:1"},
        {"a,b,\nb,c,\n", "a>b:1 b>c:1"},
        {",seller,,buyer,,tonnes\n,a,,b,,2\n", "a>b:2"},
        {",seller,buyer,tonnes\n,a,b,2\n", "a>b:2"},
        {"case,infector,day\n1,,\n2,1,5\n", "2>1:5"},
        {"source,target\na,b\nsource,target\nb,c\n", "a>b:1 b>c:1"},
        {"source,target,year\na,b,2020\n", "a>b:1"},
        {",source,target,weight\n0,a,b,2\n5,b,c,3\n", "a>b:2 b>c:3"},
        {",0,1\n0,a,b\n1,b,c\n", "a>b:1 b>c:1"},
        {"\"\",\"x\",\"y\"\n\"1\",5,6\n\"2\",6,7\n", "5>6:1 6>7:1"},
        {"\"from\" \"to\" \"weight\"\n\"1\" \"a b\" \"c\" 2\n\"2\" \"c\" \"d\" 3\n", "a b>c:2 c>d:3"},
        {"Source,Target,Type,Id,Label,Weight\na,b,Directed,0,,2\nb,c,Undirected,1,,3\n", "a>b:2 b>c:3 c>b:3"},
        {"# Directed graph\n# ToNodeId\tFromNodeId\n1\t0\n", "0>1:1"},
        {"% asym positive\n% 2 3 3\n1 2 4 1234567\n2 3 1 1234568\n", "1>2:4 2>3:1"},
        {"% sym unweighted\n1 2\n", "1>2:1 2>1:1"},
        {"% bip unweighted\n1 1\n1 2\n", "L1>R1:1 L1>R2:1"},
        {"0,1,2\n1,2,3\n2,0,5\n", "0>1:2 1>2:3 2>0:5"},
        {"=SUM(A1),<script>\n", "=SUM(A1)><script>:1"},
    }));
    CAPTURE(content);
    CHECK(outcome(content) == edges);
}

TEST_CASE("faulty and ambiguous edge lists get the line, the cause and the cure", "[io]") {
    const auto [content, where, cause] = GENERATE(table<std::string, std::string, std::string>({
        {"a,b,1\nb,c,abc\nc,d,2\n", "input, line 2", "\"abc\" in column 3"},
        {"a,b,abc\nb,c,1\nc,a,2\n", "line 1", "\"abc\" in column 3"},
        {"a,b,1\nb,c,\nc,d,2\n", "line 2", "column 3 is empty"},
        {"a b 1\nb c\nc d 2\n", "line 2", "column 3 is empty"},
        {"source,target,weight\na,b,abc\n", "line 2", "a,b,abc"},
        {"a,b,1\nb,c,-2\n", "line 2", "negative"},
        {"a,b,1\nb,c,nan\n", "line 2", "not a finite number"},
        {"a,b,1\nb,c,1e999\n", "line 2", "not a finite number"},
        {"a\tb\t1,234\n", "line 1", "decimal mark option"},
        {"a;b;0,5\nb;c;0.5\n", "line 2", "decimal mark option"},
        {"a,b\nKorea, Rep.,Japan\nb,c\n", "line 2", "3 fields where others have 2"},
        {"a,b\nb;c\nc,d\n", "line 2", "separator option"},
        {"a,b\n\"c,d\ne,f\n", "line 2", "quote"},
        {"a\nb\n", "line 1", "two columns"},
        {"tonnes,seller,buyer\n2,a,b\n3,c,d\n", "input:", "source and target options"},
        {"caf\xe9,b\ncaf\xc3\xa9,b\n", "line 2", "encoding option"},
        {"caf\xc3\xa9,caf\xe9\n", "line 1", "encoding option"},
        {"caf\xc3\xa9,b\ncaf\xe9,b\n", "line 2", "encoding option"},
        {std::string("a,b\nc,\0d\nd,e\nf,g\n", 17), "line 2", "not text"},
        {"", "input:", "empty"},
        {"#a #b\n", "input:", "comment marks option"},
        {"PK\x03\x04rest", "xlsx", "save the sheet as CSV"},
        {"\x1f\x8b\x08", "gzip", "decompress"},
        {"<?xml version=\"1.0\"?>\n<graphml>", "GraphML", "edge list"},
        {"{\"nodes\": [], \"links\": []}", "JSON", "edge list"},
        {"digraph G {\na -> b\n}", "DOT", "edge list"},
    }));
    CAPTURE(content);
    CHECK_THAT(outcome(content), mentions(where) && mentions(cause));
}

TEST_CASE("only the names in the file become vertices", "[io]") {
    CHECK(read_text("1 2\n2 3\n").names == Names{"1", "2", "3"});
    CHECK(read_text("7 4000000000").adjacency.rows() == 2);
    const NamedGraph graph = read_text("a,b\nc,\n,d\n");
    CHECK(graph.names == Names{"a", "b", "c", "d"});
    CHECK(spelled(graph) == "a>b:1");
    CHECK_THAT(notes_of(graph), mentions("2 rows, from line 2"));
}

TEST_CASE("a name is the same vertex however early or late it comes", "[io]") {
    std::mt19937 random(1);
    std::map<std::string, int> appearance;
    std::map<std::pair<int, int>, double> expected;
    std::string content = "source,target\n";
    for (int row = 0; row < 20'000; ++row) {
        int ends[2];
        for (const int end : {0, 1}) {
            const char* prefix = random() % 4 == 0 ? "0" : "";
            const std::string name = prefix + std::to_string(random() % 6000);
            ends[end] = appearance.emplace(name, static_cast<int>(appearance.size())).first->second;
            content += name + ",\n"[end];
        }
        ++expected[{ends[0], ends[1]}];
    }
    const NamedGraph graph = read_text(content);
    REQUIRE(graph.names.size() == appearance.size());
    for (const auto& [name, number] : appearance) {
        REQUIRE(graph.names[static_cast<std::size_t>(number)] == name);
    }
    for (const auto& [ends, weight] : expected) {
        REQUIRE(graph.adjacency.coeff(ends.first, ends.second) == weight);
    }
}

TEST_CASE("two words that never come again over many rows are a header", "[io]") {
    std::string rows;
    for (int i = 0; i < 8000; ++i) {
        rows += "p" + std::to_string(i) + ",p" + std::to_string(i / 2) + "\n";
    }
    const NamedGraph graph = read_text("package,dependency\n" + rows);
    CHECK(graph.summary.header);
    CHECK_THAT(notes_of(graph), mentions("taken for a header"));
    CHECK((spelled(graph) == outcome(rows)));
    CHECK_FALSE(read_text("package,dependency\n" + rows + "p1,package\n").summary.header);
}

TEST_CASE("the summary says what was found and what was left aside", "[io]") {
    const NamedGraph graph = read_text("from;to;kind\na;b;friend\n#c;d;foe\n");
    CHECK(graph.summary.separator == ';');
    CHECK(graph.summary.header);
    CHECK_FALSE(graph.summary.weighted);
    CHECK_THAT(notes_of(graph),
               mentions("column 3 (\"kind\") ignored") && mentions("1 comment looks like an edge"));
    CHECK_THAT(notes_of(read_text("a;b;1,234")), mentions("read as 1.234"));
}

TEST_CASE("whatever is detected can be set instead", "[io]") {
    const auto read_with = [](const std::string& content, const std::function<void(ReadOptions&)>& set) {
        ReadOptions options;
        set(options);
        return outcome(content, options);
    };
    CHECK(read_with("a:b\n", [](auto& o) { o.separator = ':'; }) == "a>b:1");
    CHECK(read_with("x,y\na,b\n", [](auto& o) { o.header = true; }) == "a>b:1");
    CHECK(read_with("from,to\n", [](auto& o) { o.header = false; }) == "from>to:1");
    CHECK(read_with("a\tb\t1,234", [](auto& o) { o.decimal_mark = '.'; }) == "a>b:1234");
    CHECK(read_with("x y\na b\n", [](auto& o) { o.skip_lines = 1; }) == "a>b:1");
    CHECK(read_with("#a #b\n", [](auto& o) { o.comment_marks = ""; }) == "#a>#b:1");
    CHECK(read_with("a,b,-5\n", [](auto& o) { o.unweighted = true; }) == "a>b:1");
    CHECK(read_with("\xc3\xa9,b", [](auto& o) { o.encoding = Encoding::windows1252; }) == "Ã©>b:1");
    CHECK(read_with("x,y\na,b\n", [](auto& o) { o.source = "Y"; }) == "b>a:1");
    CHECK(read_with("5,a,7,b\n", [](auto& o) {
              std::tie(o.source, o.target, o.weight) = std::tuple(4, 2, 1);
          }) == "b>a:5");
    CHECK_THAT(read_with("from,to\na,b\n", [](auto& o) { o.weight = "w"; }),
               mentions("no column \"w\"") && mentions("\"from\""));
    CHECK_THAT(read_with("a,b\n", [](auto& o) { o.year = 2020; }), mentions("Comtrade file only"));
}

TEST_CASE("every encoding gives the same names", "[io]") {
    const std::u16string words = u"Côte d’Ivoire,Ghana,3\r\n";
    for (const bool big_endian : {false, true}) {
        for (const std::u16string& units :
             {words, u"\ufeff" + words,
              u"\ufeff" + std::u16string(2044, u'\n') + u"x,\U0001f600,1\n" + words}) {
            std::string bytes;
            for (const char16_t unit : units) {
                bytes += {static_cast<char>(big_endian ? unit >> 8 : unit),
                          static_cast<char>(big_endian ? unit : unit >> 8)};
            }
            CHECK(outcome(bytes) ==
                  (units.size() > 2000 ? "x>\U0001f600:1 " : "") + std::string("Côte d’Ivoire>Ghana:3"));
            CHECK_THAT(outcome(bytes + "x"), mentions("inside a character"));
        }
    }
    CHECK(outcome("C\xf4te d\x92Ivoire,Ghana,3") == "Côte d’Ivoire>Ghana:3");
}

TEST_CASE("the locale changes nothing", "[io]") {
    struct German : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
        [[nodiscard]] std::string do_grouping() const override { return "\1"; }
    };
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new German));
    std::setlocale(LC_ALL, "de_DE.UTF-8"); // Where it is installed.
    const NamedGraph graph = read_text("a b 0.5\nb c 1234");
    std::ostringstream out;
    write_edge_list(out, graph.adjacency, graph.names);
    std::locale::global(before);
    CHECK(out.str() == "source,target,weight\na,b,0.5\nb,c,1234\n");
}

TEST_CASE("a line beyond the limit, a missing file and a folder are refused", "[io]") {
    CHECK_THAT(outcome("a,b\n" + std::string(65 << 20, 'x')), mentions("line 2") && mentions("64 MiB"));
    CHECK_THAT(refusal([] { read_graph("no/such.csv"); }), mentions("no/such.csv: No such file"));
    CHECK_THAT(refusal([] { read_graph("."); }), mentions("directory"));
}

TEST_CASE("numbers read the same without from_chars", "[io]") {
    for (const char* cell : {"0",
                             "-0.0",
                             "1.",
                             ".5",
                             "-.5e-3",
                             "0.1",
                             "123456789.123456789e10",
                             "1E+5",
                             "4.9e-324",
                             "1e309",
                             "1e-400",
                             "0e999999999999999999999",
                             "",
                             ".",
                             "-",
                             "1e",
                             "e5",
                             "1.2.3",
                             "1e1.5",
                             "0x10",
                             "nan",
                             "inf",
                             " 1",
                             ".-5",
                             "1,5"}) {
        CAPTURE(cell);
        CHECK(detail::number_by_strtod(cell) == detail::plain_number<double>(cell));
    }
    CHECK(detail::number_by_strtod("-12.5e-1") == -1.25);
}

} // namespace test
