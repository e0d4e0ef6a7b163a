#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// The earthquake and the site of a record. What is not known is empty.
struct RecordMetadata {
  std::string event;  ///< The same text for every record of one earthquake.
  std::string station;
  std::optional<double> magnitude;
  std::optional<double> distance;  ///< [km] to the rupture where that is given, and else to the epicentre.
  std::optional<double> vs30;      ///< [m/s]

  bool operator==(const RecordMetadata&) const = default;
};

struct MetadataText {
  std::string_view name;
  std::string_view description;
  std::string RecordMetadata::*member;
};

struct MetadataNumber {
  std::string_view name;
  std::string_view description;
  std::optional<double> RecordMetadata::*member;
  std::string_view units;
  double lowest;
  double highest;
};

inline constexpr std::array<MetadataText, 2> metadata_texts{
    {{"event", "the earthquake", &RecordMetadata::event},
     {"station", "the recording station", &RecordMetadata::station}}};

inline constexpr std::array<MetadataNumber, 3> metadata_numbers{
    {{"magnitude", "magnitude of the earthquake", &RecordMetadata::magnitude, "", -3, 10},
     {"distance", "distance to the rupture, or else to the epicentre", &RecordMetadata::distance, "km", 0,
      20'000},
     {"vs30", "mean shear-wave velocity of the top 30 m", &RecordMetadata::vs30, "m/s", 10, 6000}}};

std::vector<std::string> metadata_names();

/// The field of that name; null if there is none of the kind.
const MetadataText* find_metadata_text(std::string_view name);
const MetadataNumber* find_metadata_number(std::string_view name);

/// Sets a field from its spelling. Marks such as "-", "n/a" and -999 leave it as it is.
/// @throws InputError, without a place, if a number is none or is impossible.
void set_metadata(RecordMetadata& metadata, std::string_view name, std::string_view value);

/// Every field in the order of metadata_names(), with every digit; empty where it is not known.
std::vector<std::string> metadata_cells(const RecordMetadata& metadata);

/// Takes from `other` what `metadata` lacks.
void complete_metadata(RecordMetadata& metadata, const RecordMetadata& other);

/// What a header gave, with its text made printable, and without numbers that are impossible.
RecordMetadata credible_metadata(RecordMetadata given);

/// "[event: Kobe 1995] [magnitude: 6.9]", for a line of free text in a file, and back.
std::string metadata_tags(const RecordMetadata& metadata);
RecordMetadata tagged_metadata(std::string_view line);

}  // namespace eccentra
