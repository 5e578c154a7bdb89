// Any words must be no time, or a day that survives being written and counted. Any names must get an order.

#include <simpleherm/io/detail/layout/period_order.hpp>

#include <cstdlib>
#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace simpleherm::detail;
    std::istringstream content(std::string(data, data + size));
    std::vector<std::string> names;
    TimeReader reader;
    for (std::string cell; std::getline(content, cell); names.push_back(cell)) {
        reader.learn_from(cell);
        if (const auto time = reader.any(cell); time && is_in_calendar(time->date)) {
            const auto again = reader.written(to_text(time->date));
            if (!again || to_text(date_of_day(day_of_date(again->date))) != to_text(time->date)) {
                std::abort();
            }
        }
    }
    simpleherm::ReadSummary summary;
    return period_order(names, summary).size() == names.size() ? 0 : (std::abort(), 1);
}
