#pragma once

// The keys under [model] and [collapse]. Each is declared once, for the campaign file, the help, Python and
// the results file.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/mechanics/rectangle.hpp"
#include "engine/provisions/provision.hpp"
#include "kernels/inelastic/system.hpp"
#include "support/options.hpp"

namespace eccentra {

enum class TowerPlace { flexible_edge, centre };
enum class LoadPattern { asce_7, triangular, uniform };
enum class DampingModel { modal, rayleigh };

struct FamilyOptions {
  PlanConventions conventions;
  TowerPlace tower{};
  bool pairs = false;
  LoadPattern load_pattern{};
  DampingModel damping_model{};
  std::optional<double> elements;
  std::optional<double> cross_elements;
  Hysteresis hysteresis{};
  std::optional<double> degradation;
  std::optional<double> deterioration_exponent;
  std::optional<double> collapse_ductility;
  std::optional<double> collapse_drift;
  std::optional<double> yield_drift;
  CollapseQuery search;
  Provision design;  ///< It has no formula if the elements are not designed.
};

struct OptionDeclaration {
  struct Value {
    std::string fallback;  ///< If it is empty, the key stays absent unless it is given.
    std::string words;     ///< What it may be.
    /// Throws InputError with the cause and the cure; the caller knows the place.
    std::function<void(const std::string& name, const std::string& spelling, FamilyOptions&)> read;
  };

  std::string name;  ///< In results, and under [model] unless it starts with `search_option`.
  std::string description;
  unsigned needs = 0;  ///< As an axis's.
  Value value;
  std::string collapse_key;  ///< Its name under [collapse], if it has one.
};

/// Results hold this option if their campaign has a [collapse] table.
inline constexpr const char* search_option = "collapse.";

/// Those that a family with these traits takes.
std::vector<OptionDeclaration> option_declarations(unsigned traits);

/// The options that state a provision, so that results carry its whole text.
ModelOptions design_options(const Provision& provision, bool with_accidental);

/// Adds the defaults to `spelled`.
/// @throws InputError if an option is wrong, or the options contradict each other.
FamilyOptions read_options(unsigned traits, ModelOptions& spelled);

}  // namespace eccentra
