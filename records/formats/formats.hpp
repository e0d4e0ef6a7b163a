#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "records/formats/channel.hpp"
#include "records/header/clues.hpp"

namespace eccentra {

/// The reader of one file format.
struct Format {
  std::string_view name;
  bool binary = false;
  /// Whether a file that starts with `head` is of this format. Text comes in lower case, from its first
  /// line that is not blank.
  bool (*recognises)(std::string_view head) = nullptr;
  std::vector<Channel> (*read)(const FileContent& file) = nullptr;
};

extern const Format afad_format, asa_format, bhrc_format, cosmos_format, csmip_format, cwb_format, esm_format,
    geonet_format, knet_format, miniseed_format, peer_format, resorce_format, sac_format, shake_format,
    smc_format, table_format, usc_format;

/// Whether a reader might accept a file that starts with these few thousand bytes.
bool could_be_record(std::string_view head);

struct ParsedFile {
  std::string format;
  std::vector<Channel> channels;
  HeaderClues clues;
};

/// Reads a file by the format that its content shows.
/// @param named  Whether the user named it outright.
/// @throws NotAnAccelerogram if it holds another quantity or no reader knows it; InputError if it is faulty.
ParsedFile parse_file(const std::string& name, std::string bytes, const ReadOptions& options,
                      const std::function<const Inventory&()>& inventory = {}, bool named = true,
                      bool sheet = false);

/// @param sign  What shows that it is no plain table, if it starts like one.
/// @throws NotAnAccelerogram, listing the formats that are known.
[[noreturn]] void refuse_unknown_format(const std::string& file, const std::string& sign = "");

/// @param head  The file's first few thousand bytes.
/// @throws NotAnAccelerogram, saying what the file is, if it is of a well-known kind that no reader takes.
void refuse_foreign_file(const std::string& name, std::string_view head);

}  // namespace eccentra
