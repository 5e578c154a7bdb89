// The experiments of Laenen and Sun, on their data or on yours.

#include "block_models.hpp"
#include "infections.hpp"
#include "program/exit_code.hpp"
#include "trade.hpp"

int main(int argc, char** argv) {
    CLI::App app("Reruns the paper's experiments. Each prints CSV and writes SVG figures.", "studies");
    app.require_subcommand(1)->fallthrough()->option_defaults()->always_capture_default();
    std::string out = "figures";
    app.add_option("--out", out, "The folder for the figures");
    const auto count = CLI::Range(1, 1000);

    studies::BlockModelStudy blocks;
    CLI::App* command = app.add_subcommand("block-models", "Four methods on both grids of planted graphs");
    command->add_option("--runs", blocks.runs, "Graphs for each point")->check(count);
    command->add_option("--shrink", blocks.shrink, "Divide the count of vertices by this")
        ->check(CLI::Range(1, 20));
    command->callback([&] { run(blocks, out); });

    studies::TradeStudy trade;
    command = app.add_subcommand("trade", "Maps and yearly change of world trade, from UN Comtrade files");
    command->add_option("FOLDER", trade.folder, "The folder of yearly files")->required();
    command->add_option("--pattern", trade.pattern, "The files' names");
    command->add_option("--outlines", trade.outlines,
                        "A GeoJSON file of countries; without it no maps are drawn");
    command->add_option("--commodity", trade.commodities, "The codes to study");
    command->add_option("--years", trade.years, "The first and the last year")->default_str("2002 2017");
    command->add_option("--map-years", trade.map_years, "The same for the maps")->default_str("2006 2009");
    command->add_option("--seeds", trade.seeds, "Runs of each method")->check(count);
    command->add_option("-k", trade.k, "The count of clusters")->check(count);
    command->callback([&] {
        if (trade.years.first >= trade.years.second || trade.map_years.first > trade.map_years.second) {
            throw CLI::ValidationError("the first year must come before the last");
        }
        run(trade, out);
    });

    studies::InfectionStudy infections;
    command = app.add_subcommand("ds4c", "The largest chain of COVID-19 infections in South Korea");
    command->add_option("FILE", infections.file, "The table of patients")->required();
    command->add_option("--infector", infections.infector, "The column of infectors");
    command->add_option("--patient", infections.patient, "The column of patients");
    command->add_option("-k", infections.k, "The count of clusters")->check(count);
    command->callback([&] { run(infections, out); });

    return program::exit_code_of(app, [&] { app.parse(argc, argv); });
}
