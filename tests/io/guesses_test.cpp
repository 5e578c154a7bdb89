#include "support/files.hpp"

#include <simpleherm/io/detail/layout/trial.hpp>

#include <map>
#include <random>

// The reader's policy: a file gives the right graph or a refusal, and a guess is always stated.
namespace test {
namespace {

using Weights = std::map<std::pair<std::string, std::string>, double>;
using Grid = std::vector<Names>; ///< The header, and then the rows.

Weights weights_of(const NamedGraph& graph) {
    Weights weights;
    for (int u = 0; u < graph.adjacency.rows(); ++u) {
        for (Adjacency::InnerIterator entry(graph.adjacency, u); entry; ++entry) {
            weights[{graph.names.data()[u], graph.names.data()[entry.index()]}] = entry.value();
        }
    }
    return weights;
}

std::string csv_of(const Grid& grid) {
    std::string text;
    for (const Names& row : grid) {
        for (const std::string& cell : row) {
            text += cell + (&cell == &row.back() ? "\n" : ",");
        }
    }
    return text;
}

/// Through read_table, where columns of whole numbers are typed as such.
NamedGraph read_columns(const Grid& grid, const ReadOptions& options) {
    struct Store {
        std::string bytes;
        std::vector<std::int64_t> offsets{0};
        std::vector<std::int64_t> integers;
    };
    std::vector<Store> stores(grid[0].size());
    ColumnTable table(stores.size());
    for (std::size_t j = 0; j < stores.size(); ++j) {
        Store& store = stores[j];
        for (std::size_t i = 1; i < grid.size(); ++i) {
            store.offsets.push_back(static_cast<std::int64_t>((store.bytes += grid[i][j]).size()));
            if (const auto whole = detail::plain_number<std::int64_t>(grid[i][j])) {
                store.integers.push_back(*whole);
            }
        }
        const bool is_whole = store.integers.size() + 1 == grid.size();
        table[j] = {grid[0][j],
                    static_cast<std::int64_t>(grid.size()) - 1,
                    nullptr,
                    is_whole ? store.integers.data() : nullptr,
                    store.bytes.data(),
                    store.offsets.data()};
    }
    return read_table(table, {}, options).whole;
}

/// The options for each line of flags in a refusal.
std::vector<ReadOptions> advice_in(const std::string& message) {
    std::vector<ReadOptions> all;
    std::istringstream lines(message);
    for (std::string line; std::getline(lines, line);) {
        if (line.rfind("  --", 0) == 0) {
            all.push_back(detail::options_with({}, line));
        }
    }
    return all;
}

/// Invented matches, as a table with random headers, spellings and decoys, in a random order of columns.
class RandomMatches {
public:
    explicit RandomMatches(unsigned seed) : random_(seed) {
        const std::vector<Names> sides{{"home", "away", "home", "away"},
                                       {"HomeTeam", "AwayTeam", "Home", "Away"},
                                       {"hometeam", "awayteam", "home", "away"},
                                       {"host", "visitor", "home", "away"},
                                       {"home_team", "visiting_team", "host", "guest"},
                                       {"white", "black", "white", "black"},
                                       {"team", "opp", "team", "opponent"},
                                       {"player", "opponent", "player", "opp"},
                                       {"team1", "team2", "team1", "team2"},
                                       {"model_a", "model_b", "a", "b"},
                                       {"p1", "p2", "first", "second"}};
        words_ = sides[below(sides.size())];
        const bool are_numbered = below(4) == 0;
        for (std::size_t i = 0, rows = 12 + below(40); i < rows; ++i) {
            const std::size_t u = below(8);
            const auto name = [=](std::size_t v) {
                return are_numbered ? std::to_string(101 + v) : "T" + std::to_string(v);
            };
            ends_[0].push_back(name(u));
            ends_[1].push_back(name((u + 1 + below(7)) % 8));
            winners_.push_back(i < 2 ? i : below(2));
            ++truth[{ends_.at(winners_[i])[i], ends_.at(1 - winners_[i])[i]}];
        }
        add(words_[0], [&](std::size_t i) { return ends_[0][i]; });
        add(words_[1], [&](std::size_t i) { return ends_[1][i]; });
        add_outcome();
        add_decoys();
        std::shuffle(columns_.begin(), columns_.end(), random_);
        grid.resize(winners_.size() + 1);
        for (const Names& column : columns_) {
            for (std::size_t i = 0; i < grid.size(); ++i) {
                grid[i].push_back(column[i]);
            }
        }
    }

    Weights truth;
    Grid grid;

private:
    std::size_t below(std::size_t count) { return random_() % count; }

    void add(const std::string& header, const std::function<std::string(std::size_t)>& cell) {
        columns_.push_back({header});
        for (std::size_t i = 0; i < winners_.size(); ++i) {
            columns_.back().push_back(cell(i));
        }
    }

    /// A column with one of two words, by whether this side won.
    void add_flag(const std::string& header, std::size_t side, const char* won, const char* lost) {
        add(header, [=](std::size_t i) { return winners_[i] == side ? won : lost; });
    }

    void add_outcome() {
        const std::size_t side = below(2);
        const std::string own = words_[2 + side];
        const std::string other = words_[3 - side];
        const bool has_home = words_[2] == "home" || words_[2] == "Home" || words_[2] == "host";
        const bool has_opponent = words_[1].rfind("opp", 0) == 0;
        switch (below(8)) {
        case 0: return add("winner", [&](std::size_t i) { return ends_.at(winners_[i])[i]; });
        case 1: return add("loser", [&](std::size_t i) { return ends_.at(1 - winners_[i])[i]; });
        case 2: return add_flag(own + "_won", side, "1", "0");
        case 3: return add_flag(own + "_lost", side, "FALSE", "TRUE");
        case 4: return add_flag(own + "_result", side, "W", "L");
        case 5: return has_home ? add_flag("result", 0, "H", "A") : add_flag(own + "_win", side, "yes", "no");
        case 6:
            add_flag(has_opponent ? "goals_for" : own + "_goals", has_opponent ? 0 : side, "3", "1");
            return add_flag(has_opponent ? "goals_against" : other + "_goals", has_opponent ? 0 : side, "0",
                            "2");
        default: add_flag(own + "_score", side, "2", "0"); return add_flag(other + "_score", side, "1", "4");
        }
    }

    void add_decoys() {
        const std::vector<std::pair<std::string, std::function<std::string(std::size_t)>>> decoys{
            {"id", [](std::size_t i) { return std::to_string(i + 1); }},
            {"date", [](std::size_t i) { return "2020-03-" + std::to_string(10 + i % 20); }},
            {"venue", [&](std::size_t) { return "ground " + std::to_string(below(4)); }},
            {"attendance", [&](std::size_t) { return std::to_string(3000 + below(9000)); }},
            {"shootout_winner", [&](std::size_t i) { return i == 3 ? ends_.at(1 - winners_[i])[i] : ""; }},
            {"toss_winner", [&](std::size_t i) { return ends_.at(below(2))[i]; }}};
        for (const auto& [header, cell] : decoys) {
            if (below(4) == 0) {
                add(header, cell);
            }
        }
    }

    std::mt19937 random_;
    Names words_; ///< The ends' headers, and the words by which other headers refer to them.
    std::array<Names, 2> ends_;
    std::vector<std::size_t> winners_;
    Grid columns_;
};

} // namespace

TEST_CASE("random tables of matches give the right graph, or advice that does", "[io]") {
    const bool is_in_memory = GENERATE(false, true);
    int unaided = 0;
    constexpr int tables = 400;
    for (unsigned seed = 0; seed < tables; ++seed) {
        const RandomMatches matches(seed);
        const auto read = [&](const ReadOptions& options) {
            return weights_of(is_in_memory ? read_columns(matches.grid, options)
                                           : read_text(csv_of(matches.grid), options));
        };
        CAPTURE(seed, is_in_memory, csv_of(Grid(matches.grid.begin(), matches.grid.begin() + 4)));
        try {
            const bool is_right = read({}) == matches.truth;
            CHECK(is_right);
            ++unaided;
        } catch (const ReadError& error) {
            CAPTURE(error.what());
            int right = 0;
            for (const ReadOptions& options : advice_in(error.what())) {
                right += read(options) == matches.truth ? 1 : 0; // None of the advice may throw.
            }
            CHECK(right > 0);
        }
    }
    CHECK(unaided > tables * 3 / 4);
}

TEST_CASE("headers say for which end an outcome speaks", "[io]") {
    const std::string content = GENERATE(
        as<std::string>(), "black,white,black_won / X,Y,1 / Z,Y,0", "home,visitor,away_win / X,Y,0 / Z,Y,1",
        "team,opp,opponent_won / X,Y,0 / Z,Y,1", "visitor,host,result / X,Y,A / Z,Y,H",
        "opponent,team,result / X,Y,L / Z,Y,W", "team,opponent,goals_against,goals_for / X,Y,0,2 / Z,Y,3,1",
        "home,away,loser / X,Y,Y / Z,Y,Z", "AwayTeam,HomeTeam,FTHG,FTAG / X,Y,0,1 / Z,Y,2,1",
        "team1,team2,result / X,Y,1-0 / Z,Y,0-1",
        "home,away,home_score,away_score,shootout_winner / X,Y,1,0, / Z,Y,0,1,Z");
    CAPTURE(content);
    const NamedGraph graph = read_text(lines_of(content));
    CHECK(spelled(graph) == "X>Y:1 Y>Z:1");
    CHECK(graph.summary.warnings.empty());
    CHECK_THAT(notes_of(graph), mentions("row 2: X beat Y"));
}

TEST_CASE("results that start beyond the sample are read", "[io]") {
    const auto [header, unplayed, played] = GENERATE(table<std::string, std::string, std::string>(
        {{"home_score,away_score", ",", "0,2"}, {"winner", "", "Y"}, {"result", "TBD", "A"}}));
    std::string content = "home,away," + header + "\n";
    for (int row = 0; row < 6000; ++row) {
        content += "X,Y," + unplayed + "\n";
    }
    const NamedGraph graph = read_text(content + "X,Y," + played + "\n");
    CHECK(spelled(graph) == "Y>X:1");
    CHECK_THAT(notes_of(graph), mentions("Most rows have no result"));
}

TEST_CASE("a file with two readings, or none, is refused", "[io]") {
    const auto [content, said] = GENERATE(table<std::string, std::string>({
        {"white,black,winner / X,Y,B / Y,Z,B / X,Z,W", "do not say who won"},
        {"team,opponent,result / X,Y,W 3-1 / X,Z,L 0-2", "do not say who won"},
        {"p1,p2,winner / Smith D,Jones,D Smith / Jones,Lee,Lee / Lee,Jones,Lee", "\"D Smith\""},
        {"team1,team2,away_win / X,Y,1 / Y,Z,0", "--source team2 --target team1 --outcome away_win"},
        {"account,counterparty,amount,start,end / A,B,125.5,1,1 / A,C,90,1,2 / B,C,70,2,3 / C,D,44,3,4",
         "--source account --target counterparty"},
        {"app: web core / web: core util", "--format adjacency-list"},
        {"a.jar -> base / x.app -> x.web a.jar", "--format sif"},
        {",farm,mill,stock / farm,1,40,-9 / mill,2,3,75", "--square"},
    }));
    CAPTURE(content);
    const std::string message = refusal([&, content = content] { read_text(lines_of(content)); });
    CHECK_THAT(message, mentions(said));
    for (const ReadOptions& options : advice_in(message)) {
        CHECK_NOTHROW(read_text(lines_of(content), options));
    }
}

TEST_CASE("a reading that is kept from a guess says so", "[io]") {
    const auto [content, said] = GENERATE(table<std::string, std::string>({
        {"y1_state,y1_county,y2_state,y2_county,n / 1,1,2,1,50 / 1,3,2,1,40", "--source y1_"},
        {"w_geocode,h_geocode / 11,12 / 12,13", "--source h_geocode --target w_geocode"},
        {"importer,imported,count / app,web,2 / web,core,1", "--source importer --target imported"},
        {"away,home,result / X,Y,1 / Y,Z,0", "--source home --target away --outcome result"},
        {"challenger,champion,defender_won / X,Y,1 / Y,Z,0", "--source champion --target challenger"},
        {"a,b,winner / X,Y,1 / Y,Z,0", "--source b --target a --outcome winner"},
        {"source,target / B,A / C,\"A, B\"", "lists other vertices"},
        {"source,target / West.Bay,A / West Bay,B", "the same name, or nearly"},
        {",farm,mill,HFCE,OUT / farm,1,40,9,50 / mill,2,3,75,80 / VA,47,37,, / OUT,50,80,,", "--square"},
    }));
    CAPTURE(content);
    const NamedGraph graph = read_text(lines_of(content));
    CHECK_FALSE(graph.summary.warnings.empty());
    CHECK_THAT(notes_of(graph), mentions(said));
}

TEST_CASE("a loss between ends that are no contestants is an amount", "[io]") {
    const NamedGraph graph = read_text(lines_of("bus1,bus2,loss / X,Y,0.25 / Y,Z,1"));
    CHECK(spelled(graph) == "X>Y:0.25 Y>Z:1");
    CHECK(graph.summary.warnings.empty());
}

TEST_CASE("advice that would misread the file is not given", "[io]") {
    for (const char* content :
         {"Mine,Mill,10 / Quarry,Mill,4 / Mill,Shop,9,orange",
          "<NUMBER OF ZONES> 2 / <END OF METADATA> / Origin 1 / 1 : 0.0; 2 : 100.0;",
          "1,2,10 / 1,3,4 / 2,3,9,7",
          "<END OF METADATA> / 1 : 0.0; 2 : 5.0; / 3 : 1.0; 4 : 2.0; / 1 : 0.0; 2 : 7.0;"}) {
        CHECK_THAT(refusal([&] { read_text(lines_of(content)); }), !mentions("adjacency-list"));
    }
    CHECK_THAT(outcome(lines_of("a,b,c / b,c,d / c,d,e,a")), mentions("--format adjacency-list"));
}

TEST_CASE("a no-break space is a space, but in the files that we write", "[io]") {
    const std::string rows = " / West\xc2\xa0"
                             "Bay,A,1 / West Bay,B,1";
    CHECK(outcome(lines_of("from,to,weight" + rows)) == "West Bay>A:1 West Bay>B:1");
    const NamedGraph stored = read_text(lines_of("source,target,weight" + rows));
    CHECK(stored.names.size() == 4);
    CHECK_THAT(notes_of(stored), mentions("the same name, or nearly"));
}

TEST_CASE("an index before u and v is no end", "[io]") {
    CHECK(outcome(lines_of("row,u,v / 0,1,2 / 1,2,5 / 2,1,5 / 3,1,2")) == "1>2:2 1>5:1 2>5:1");
}

TEST_CASE("the square option keeps the names on both axes, less totals", "[io]") {
    const std::string content = GENERATE(
        as<std::string>(), ",farm,mill,HFCE,OUT / farm,1,40,9,50 / mill,2,3,75,80 / VA,47,37,, / OUT,50,80,,",
        ",farm,mill,INT,HFCE,stock,FD,OUT / farm,1,40,41,12,-3,9,50 / mill,2,3,5,70,5,75,80 / "
        "INT,3,43,46,,,, / "
        "VA,47,37,,,,, / OUT,50,80,,,,,",
        "code,label,farm,mill,Total use / mill,Milling,2,3,9 / farm,Farming,1,40,77 / Total use,,5,5,5");
    ReadOptions options;
    options.square = true;
    const NamedGraph graph = read_text(lines_of(content), options);
    CHECK(spelled(graph) == "farm>farm:1 farm>mill:40 mill>farm:2 mill>mill:3");
    CHECK_THAT(notes_of(graph), mentions("totals left out: ") && mentions("columns left out: "));
    CHECK_THAT(outcome(lines_of(",a,b / a,0,-1 / b,1,0"), options), mentions("line 2: the weight \"-1\""));
    CHECK_THAT(notes_of(read_text(lines_of(",A,B / a,0,NA / b,1,0"), options)),
               mentions("marked as missing"));
    CHECK_THAT(outcome(lines_of("from,to / a,b"), options), mentions("fewer than two names"));
}

TEST_CASE("typed numbers are not subject to the decimal mark, and rounded names are refused", "[io]") {
    const double ends[] = {1.1, 1.2, 0x1p53};
    const double weight = 1.234;
    ReadOptions options;
    options.decimal_mark = ',';
    ColumnTable table{{"from", 1, &ends[0]}, {"to", 1, &ends[1]}, {"weight", 1, &weight}};
    CHECK(spelled(read_table(table, {}, options).whole) == "1.1>1.2:1.234");
    table[1].numbers = &ends[2];
    CHECK_THAT(refusal([&] { read_table(table); }), mentions("lose digits"));
}

TEST_CASE("times that no clock or calendar shows are refused", "[io]") {
    const std::string cell = GENERATE(as<std::string>(), "2020-01-03T99:99", "2020-01-03 10:75", "2020-W01-0",
                                      "2020-01-03T10:00+530", "2020-01-03T10:00+130");
    std::istringstream stream("from,to,when\na,b," + cell + "\n");
    CHECK_THAT(refusal([&] { read_series(stream, {"when", PeriodUnit::day}); }), mentions(cell));
}

} // namespace test
