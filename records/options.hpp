#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "records/signal/processing.hpp"

namespace eccentra {

/// How numbers without a time column are arranged when a line has several.
enum class Layout { rows, columns };

/// What the user adds to a file's own account of itself, and what is done to its records.
struct ReadOptions {
  std::optional<double> units;        ///< The size of the samples' unit [m/s^2], if the file states none.
  std::optional<double> dt;           ///< [s], if the file states none.
  std::optional<double> sensitivity;  ///< [counts per m/s^2], if the file and StationXML state none.
  std::optional<double> resample;     ///< The step [s] given to unevenly sampled channels.
  std::optional<Layout> layout;
  std::optional<char> decimal;
  std::vector<std::string> channels;  ///< Numbers from 1, or directions; empty for all.
  bool vertical = false;              ///< Whether vertical channels are kept.
  Processing processing;
  bool insist = false;        ///< Whether what seems to be no accelerogram is read all the same.
  bool all_warnings = false;  ///< Whether each warning names all the files that it applies to.
  std::string recording;      ///< From a list: shared by the files of one recording.
  std::string direction;      ///< From a list: a label for each channel, in place of the file's own.
  RecordMetadata metadata;    ///< From a list or a suite. It wins over the file's own.
  bool peer_scale = false;    ///< Whether the factors of PEER's search results are applied.
  std::map<std::string, std::string> spellings;  ///< Of each option that set_option() has set.
};

/// One option, as campaign files, record lists and the command line all know it.
struct OptionKey {
  std::string_view name;
  std::string_view placeholder;
  std::string_view help;
  void (*set)(ReadOptions& options, std::string_view value);
};

std::span<const OptionKey> option_keys();
std::vector<std::string> option_names();

/// Sets the option named `key` from its spelling as text.
/// @throws InputError with the cause and the cure; the caller knows the place.
void set_option(ReadOptions& options, std::string_view key, std::string_view value);

/// Whether an option multiplies the samples, or belongs to one that does.
bool is_scaling_option(std::string_view key);

/// @throws InputError if the options contradict each other or one lacks another that it needs.
void validate(const ReadOptions& options);

/// Tells the user how to set an option, as in: set dt = S under [records], or pass --dt S.
/// @param value  Only where it is right for every file; a value that is merely usual would be copied.
std::string how_to_set(std::string_view key, std::string_view value = {});

}  // namespace eccentra
