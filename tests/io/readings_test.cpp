#include "support/files.hpp"

#include <iterator>
#include <random>
#include <set>

// Files are written here with " / " between their lines.
namespace test {
namespace {

std::multiset<std::string> edge_set(const std::string& spelling) {
    std::istringstream words(spelling);
    return {std::istream_iterator<std::string>(words), {}};
}

} // namespace

TEST_CASE("the reading that the header and the content favour is taken, and said", "[io]") {
    const auto [content, edges, said] = GENERATE(table<std::string, std::string, std::string>({
        {"a pd b / b pd c / a pd c", "a>b:1 a>c:1 b>c:1", "column 1 to column 3"},
        {"a likes b / b knows c / a likes c", "a>b:1 a>c:1 b>c:1", "several relations"},
        {"a pd b c / b pp c / d", "a>b:1 a>c:1 b>c:1", "several relations"},
        {"<x:a> <x:p> <x:b> . / <x:b> <x:p> _:c . / <x:a> <x:q> \"b . c\"@en .", "x:a>x:b:1 x:b>_:c:1",
         "1 statement of literal"},
        {"a -> b / b -> c", "a>b:1 b>c:1", ""},
        {"a <- b / b <- c", "b>a:1 c>b:1", ""},
        {":START_ID,:TYPE,:END_ID / 1,KNOWS,2 / 2,KNOWS,3", "1>2:1 2>3:1", ""},
        {"target_gene,source_gene,score / b,a,1 / c,b,1", "a>b:1 b>c:1", ""},
        {"year,orig,dest,flow / 2001,a,b,5 / 2002,b,c,7", "a>b:5 b>c:7", ""},
        {"id,node1,node2 / 1,10,20 / 2,20,30", "10>20:1 20>30:1", "unweighted"},
        {"hash,from_address,to_address,value / 0x1,0xa,0xb,3 / 0x2,0xc,0xd,4", "0xa>0xb:3 0xc>0xd:4", ""},
        {"cited_paper_id,citing_paper_id / 1,2 / 1,3", "2>1:1 3>1:1", ""},
        {"date,winner,loser / 2020-01-02,a,b / 2020-01-03,c,d", "a>b:1 c>d:1", ""},
        {"2020-01-02,a,b / 2020-01-03,b,c", "a>b:1 b>c:1", ""},
        {"regulator,target,source / a,b,db1 / b,c,db1", "a>b:1 b>c:1", ""},
        {"tonnes,seller,buyer / 2,a,b / 3,b,c", "a>b:2 b>c:3", "taken for the weight"},
        {"tonnes,crates,from,to / 2,7,a,b / 3,9,b,c", "a>b:1 b>c:1", "numbers in \"tonnes\""},
        {"origin,destination,year,migrants / a,b,2001,5 / b,c,2002,7", "a>b:5 b>c:7", ""},
        {"1 2 1600000000 / 2 3 1600000900", "1>2:1 2>3:1", "looks like times"},
        {"a,b,ts / 1,2,1600000000 / 2,3,1600000900", "1>2:1 2>3:1", "looks like times"},
        {"from,to,created_at / 1,2,1600000000 / 2,3,1600000900", "1>2:1 2>3:1", "looks like times"},
        {"from,to,weight / 1,2,1600000000", "1>2:1600000000", ""},
        {"a b 0 / b c 1 / c d 2 / d e 0", "b>c:1 c>d:2", "2 rows have weight 0"},
        {"a b {'count': 9} / b c {'count': 4}", "a>b:9 b>c:4", "\"count\""},
        {"a b {'time': 9, 'note': \"'weight': 3\"}", "a>b:1", ""},
        {"(0, 0) (0, 1) 2.5 / (0, 1) (1, 1) 2.5", "(0, 0)>(0, 1):2.5 (0, 1)>(1, 1):2.5", ""},
        {"(0, 0),(0, 1) / (0, 1),(1, 1)", "(0, 0)>(0, 1):1 (0, 1)>(1, 1):1", ""},
        {"source,target / (a,b)", "(a>b):1", ""},
        {"4 3 / 1 2 / 2 3 / 3 4", "1>2:1 2>3:1 3>4:1", "counts of vertices and edges"},
        {"3 2 / 1 2 5 / 2 3 6", "1>2:5 2>3:6", "counts of vertices and edges"},
        {"source,target / 1.0,2 / 2.0,3", "1.0>2:1 2.0>3:1", "\"2\" and \"2.0\""},
        {"from,to / 100000,1 / 1,1e+05", "100000>1:1 1>1e+05:1", "\"100000\" and \"1e+05\""},
        {"from,to / Norway,a / a,NORWAY", "Norway>a:1 a>NORWAY:1", "\"Norway\" and \"NORWAY\""},
        {"from,to / Zo\xc3\xab,Zoe\xcc\x88", "Zo\xc3\xab>Zoe\xcc\x88:1", "1 pair of vertices has"},
        {"from,to / 1,NA / NA,2", "1>NA:1 NA>2:1", "probably means \"missing\""},
        {R"("","V1","V2","V3" / "1",0,5,2 / "2",1,0,6 / "3",1,2,0)", "1>2:5 1>3:2 2>1:1 2>3:6 3>1:1 3>2:2",
         "row to column"},
        {"a,b,c / 0,5,0 / 0,0,4 / 1,0,0", "a>b:5 b>c:4 c>a:1", ""},
        {"0,1,2 / 0,5,0 / 0,0,4 / 1,0,0", "0>1:5 1>2:4 2>0:1", ""},
        {"0 5 0 / 0 0 4 / 1 0 0", "1>2:5 2>3:4 3>1:1", ""},
        {"0,5,0, / 0,0,4, / 1,0,0,", "1>2:5 2>3:4 3>1:1", ""},
        {",a,b, / a,0,5, / b,4,0,", "a>b:5 b>a:4", ""},
        {",a,b / a,False,True / b,FALSE,false", "a>b:1", ""},
        {"name,A,B,C / b,0,0,4 / a,0,5,0 / c,0,0,0", "a>b:5 b>c:4", ""},
        {",X1,New.York / 1,0,5 / New York,4,0", "1>New York:5 New York>1:4", ""},
        {",a,b,c / a,NA,5,0 / b,0,-,4 / c,0,0,-3", "a>b:5 b>c:4", ""},
        {",x,y,z / a,1,0,2 / b,0,3,0", "a>x:1 a>z:2 b>y:3", "different vertices"},
        {"exporter,b,c,d / a,1,0,2 / b,0,3,0", "b>c:3 a>b:1 a>d:2", "different vertices"},
        {",a,b,c,Total / a,0,5,0,5 / b,0,0,4,4 / c,0,0,0,0 / Total,0,5,4,9", "a>b:5 b>c:4",
         "totals were left out"},
        {"%%MatrixMarket matrix coordinate real general / 2 2 2 / 1 1 -4 / 1 2 3", "1>2:3", ""},
        {"*Vertices 2 / 1 \"O&#39;Neil\" / *Links / 1 2 3", "O'Neil>2:3", ""},
        {"*Vertices 3 / *Arcslist / 1 -2 3", "1>2:1 1>3:1", ""},
        {"*Vertices 2 / *Arcs :1 \"likes\" / 1 2 / *Arcs :2 \"hates\" / 2 1", "1>2:1 2>1:1",
         "\"hates\", \"likes\""},
        {"*Vertices 2 / 1 a / 2 a / *Arcs / 1 2", "a>a:1", "the same name"},
        {"Creator \"x\" / graph / [ directed 1 / node [ id 1 label \"A &amp; / B\" graphics [ x 2 ] ] node [ "
         "id 2 ] / edge [ source 1 target 2 value 2.5 ] ]",
         "A &\nB>2:2.5", "\"value\""},
        {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", "1>2:1 2>1:1",
         "1 undirected edge counts"},
        {"Source,Target,Type / a,b,Directed / b,c,Undirected", "a>b:1 b>c:1 c>b:1",
         "unweighted; 1 undirected edge counts"},
        {"Source,Target,Type / a,b,Directed", "a>b:1", "(\"Type\") ignored"},
    }));
    CAPTURE(content);
    REQUIRE(outcome(lines_of(content)) == edges);
    CHECK_THAT(notes_of(read_text(lines_of(content))), mentions(said));
}

TEST_CASE("a close call, and a file that holds no graph, are refused with what to do", "[io]") {
    const auto [content, first, second] = GENERATE(table<std::string, std::string, std::string>({
        {"date,home_team,away_team / 2020-01-02,a,b / 2020-01-03,b,c", "2 (\"home_team\"): \"a\" \"b\"",
         "--source home_team --target away_team"},
        {"winner_id,winner_rank,loser_id,loser_rank / 71,5,72,6 / 72,6,73,9",
         "--source winner_id --target loser_id", "--source winner_rank --target loser_rank"},
        {"a b c / b c d e / c d", "--format adjacency-list", ""},
        {"a,b,c / b,c,d / c,d", "--format adjacency-list", ""},
        {"1 2 3 / 2 3 4 5 / 3 4", "--format adjacency-list", ""},
        {"version https://git-lfs.github.com/spec/v1 / oid sha256:0 / size 9", "Git LFS pointer",
         "git lfs pull"},
        {"RDX3 / X", ".RData", "write.csv"},
        {"MATLAB 5.0 MAT-file", ".mat", "export"},
        {"graph [ node [ id 1 ]", "cut short", ""},
        {"graph [ edge [ source 1 target 2 weight -1 ] ]", "line 1", "negative"},
        {"<x:a> <x:p> <x:b> . / <x:a> <x:p>", "line 2", "an object"},
    }));
    CAPTURE(content);
    CHECK_THAT(outcome(lines_of(content)), mentions(first) && mentions(second));
}

TEST_CASE("columns, relations and formats can be chosen", "[io]") {
    ReadOptions ends;
    ends.source = "winner_id";
    ends.target = "loser_id";
    CHECK(outcome(lines_of("winner_id,loser_id,loser_seed / 1,2,7 / 2,3,"), ends) == "1>2:1 2>3:1");
    ReadOptions lists;
    lists.format = Format::adjacency_list;
    CHECK(outcome(lines_of("a b c / b: c d e / c d"), lists) == "a>b:1 a>c:1 b>c:1 b>d:1 b>e:1 c>d:1");
    ReadOptions kind;
    kind.relation = "likes";
    const char* const gml =
        R"(graph [ directed 1 edge [ source "a" target "b" type "likes" ] edge [ source "b" target "a" ] ])";
    for (const char* content : {"a likes b / b hates a", "from,to,type / a,b,likes / b,a,hates",
                                "<a> <x/likes> <b> . / <b> <x/hates> <a> .",
                                "*Vertices 2 / 1 a / 2 b / *Arcs :1 likes / 1 2 / 2: 2 1", gml}) {
        CHECK(outcome(lines_of(content), kind) == "a>b:1");
    }
    CHECK_THAT(outcome(lines_of("a pp b / b pd c"), kind), mentions("its relations are \"pd\", \"pp\""));
}

TEST_CASE("a first line of counts is found beyond the sample, and an edge that looks like one is kept",
          "[io]") {
    std::string rows;
    for (int i = 0; i < 9000; ++i) {
        rows += std::to_string(i % 3000) + " " + std::to_string(i / 3) + "\n";
    }
    CHECK((outcome("3000 9000\n" + rows) == outcome(rows)));
    CHECK(edge_set(outcome("3000 9001\n" + rows)).count("3000>9001:1") == 1);
}

TEST_CASE("a header with no rows has no edges, whichever way its ends lead", "[io]") {
    ReadOptions options;
    options.header = true;
    CHECK(outcome("Country of Asylum,Country of Origin\n", options) == outcome("from,to\n", options));
}

TEST_CASE("one graph, in shuffled and padded layouts, is read right or refused", "[io]") {
    using Column = std::pair<std::string, Names>;
    const std::vector<Names> end_names{
        {"source", "target"},          {"from_id", "to_id"}, {"orig", "dest"},  {"winner", "loser"},
        {"citingPaper", "citedPaper"}, {"node1", "node2"},   {"left", "right"}, {"", ""}};
    int refused = 0;
    for (unsigned seed = 0; seed < 1500; ++seed) {
        std::mt19937 random(seed);
        const auto below = [&](std::size_t count) { return random() % count; };
        const std::size_t naming = below(end_names.size());
        const bool has_header = naming + 1 < end_names.size();
        const std::string prefix = below(2) == 0 || !has_header ? "v" : "";
        const bool is_weighted = has_header && below(2) == 0;
        const std::size_t rows = 20 + below(60);
        const auto column = [&](const std::string& name,
                                const std::function<std::string(std::size_t)>& cell) {
            Column made{name, {}};
            for (std::size_t row = 0; row < rows; ++row) {
                made.second.push_back(cell(row));
            }
            return made;
        };
        const auto vertex = [&](std::size_t) { return prefix + std::to_string(100 + below(15)); };
        std::vector<Column> columns{column(end_names[naming][0], vertex),
                                    column(end_names[naming][1], vertex)};
        const Column weights =
            column("weight", [&](std::size_t) { return std::to_string(is_weighted ? 1 + below(9) : 1); });
        std::string plain = "source,target,weight\n";
        for (std::size_t row = 0; row < rows; ++row) {
            plain += columns[0].second[row] + "," + columns[1].second[row] + "," + weights.second[row] + "\n";
        }
        if (naming < 5 && below(2) == 0) {
            std::swap(columns[0], columns[1]);
        }
        const std::vector<Column> extras{
            column("id", [](std::size_t row) { return std::to_string(row + 1); }),
            column("date", [&](std::size_t) { return "2020-03-1" + std::to_string(below(10)); }),
            column("year", [&](std::size_t) { return std::to_string(2000 + below(5)); }),
            column("ts", [&](std::size_t) { return std::to_string(1'600'000'000 + below(9999)); }),
            column("type", [&](std::size_t) { return below(2) == 0 ? "sale" : "gift"; }),
            column("database", [](std::size_t) { return "db1"; }),
            column("comment", [](std::size_t row) { return "n" + std::to_string(row); }),
            weights};
        for (const Column& extra : extras) {
            if (extra.first == "weight" ? is_weighted : below(3) == 0) {
                columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(below(columns.size() + 1)),
                               extra);
            }
        }
        const char separator = ",;\t "[below(4)];
        std::string content;
        for (std::size_t row = has_header ? 0 : 1; row <= rows; ++row) {
            for (const Column& each : columns) {
                content += (row == 0 ? each.first : each.second[row - 1]) +
                           (&each == &columns.back() ? '\n' : separator);
            }
        }
        CAPTURE(seed, content.substr(0, 150));
        const std::string found = outcome(content);
        if (found.find("--source") != std::string::npos) {
            ++refused;
        } else {
            REQUIRE((edge_set(found) == edge_set(outcome(plain))));
        }
    }
    CHECK(refused < 75);
}

} // namespace test
