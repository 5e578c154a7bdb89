#pragma once

#include "program/output_file.hpp"

#include <simpleherm/baselines/dd_sym.hpp>
#include <simpleherm/baselines/herm_rw.hpp>
#include <simpleherm/io/read_any.hpp>
#include <simpleherm/simple_herm.hpp>

#include <iostream>

// What the studies share: the paper's settings, and saving what they make.
namespace studies {

inline simpleherm::Options published(int seed) {
    simpleherm::Options options = simpleherm::Options::published();
    options.seed = static_cast<std::uint64_t>(seed);
    return options;
}

inline simpleherm::BaselineOptions published_baseline(int seed) {
    const simpleherm::Options ours = published(seed);
    return {{ours}, ours.components, ours.ordering, {}, {}};
}

inline void save(const std::filesystem::path& path, const std::string& content) {
    std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
    program::OutputFile file(path);
    file.write([&](std::ostream& out) { out << content; });
    file.commit();
    std::cerr << "wrote " << path.string() << '\n';
}

} // namespace studies
