# Finds what <simpleherm/io/read_any.hpp> needs, and makes SimpleHerm::Formats if all is there. It is
# installed too.
# CMake's own modules give the targets' names; a package's config file may use others.
find_package(EXPAT QUIET MODULE)
find_package(LibArchive QUIET MODULE)
find_package(ZLIB QUIET MODULE)
if(EXPAT_FOUND AND LibArchive_FOUND AND ZLIB_FOUND AND NOT TARGET SimpleHerm::Formats)
    add_library(SimpleHerm::Formats INTERFACE IMPORTED ${simpleherm_scope})
    target_link_libraries(SimpleHerm::Formats INTERFACE
        SimpleHerm::SimpleHerm EXPAT::EXPAT LibArchive::LibArchive ZLIB::ZLIB)
endif()
