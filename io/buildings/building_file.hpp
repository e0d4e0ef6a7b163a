#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/buildings/spectrum_analysis.hpp"
#include "io/text/toml_value.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// A building, and what its file says should act on it. docs/reference/buildings.md describes the keys.
struct BuildingFile {
  std::string name;  ///< For messages.
  std::filesystem::path folder;
  Building building;
  bool model_chosen = false;  ///< The file names the model of the members' slopes.
  double damping = 0.05;
  std::optional<std::vector<FloorLoad>> loads;
  std::optional<TabulatedSpectrum> spectrum;
  std::optional<TomlValue> records;
  std::string p_delta_place;  ///< The file and the line that ask for it.
  bool slipped = false;       ///< A likely slip in its storeys has been named.

  /// @throws InputError with an example, if the file has no loads.
  const std::vector<FloorLoad>& required_loads() const;

  /// The records of its [records] table; null if it has none.
  std::shared_ptr<const RecordSet> open_own_records(const Warn& warn) const;
};

/// @param warn  Is told of values that are allowed, but that no building has.
/// @throws InputError naming the file, the line, the cause and the cure.
BuildingFile read_building(const std::filesystem::path& path, const Warn& warn = {});

/// The same for a file's content.
/// @param folder  Where its relative paths start.
BuildingFile parse_building(const std::string& text, const std::string& name,
                            const std::filesystem::path& folder, const Warn& warn);

}  // namespace eccentra
