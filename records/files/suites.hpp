#pragma once

// The suites of real records that `eccentra records fetch` installs. select_suite() opens one.

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace eccentra {

struct Suite {
  std::string_view name;
  std::size_t records;
  std::string_view extension;  ///< Of its files.
  std::string_view description;
};

std::span<const Suite> all_suites();

/// @throws InputError, without a place, if there is none of that name.
const Suite& find_suite(std::string_view name);

/// Where the suites are, each in a folder of its name.
std::filesystem::path suites_folder();

/// The files that are there of it, in order. It is installed if they are as many as its records.
std::vector<std::filesystem::path> suite_files(const Suite& suite);

}  // namespace eccentra
