#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/campaign/campaign.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Reads a campaign file and checks it, with all its records.
/// @throws InputError naming the file, the line, the cause and the cure.
Campaign read_campaign(const std::filesystem::path& path, const Warn& warn);

/// That file's content, unchecked.
std::string read_campaign_text(const std::filesystem::path& path);

/// As read_campaign(), for a file's content. `path` names it in messages, and its folder is where relative
/// paths start; it need not exist.
/// @param arrays  The records, if the [records] table has the key `arrays`; see hold_arrays().
Campaign parse_campaign(std::string content, const std::filesystem::path& path, const Warn& warn,
                        std::vector<Record> arrays = {});

/// All of a campaign but its records, which stay null: no other file is looked at.
Campaign parse_campaign_without_records(std::string content, const std::filesystem::path& path,
                                        const Warn& warn);

/// A commented campaign that runs as it is.
/// @param starter  Whether it uses the starter suite, or synthetic motions.
std::string example_campaign(bool starter);

}  // namespace eccentra
