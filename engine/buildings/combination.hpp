#pragma once

// The peak of a sum of modes, estimated from the peak of each.

#include <array>
#include <span>
#include <string>
#include <vector>

namespace eccentra {

enum class ModalRule {
  srss,        ///< The root of the sum of squares.
  double_sum,  ///< Newmark and Rosenblueth's, as Meng uses it (eq 3.6, with epsilon squared).
  cqc,         ///< With the correlation under white noise.
};

inline constexpr std::array modal_rules{ModalRule::srss, ModalRule::double_sum, ModalRule::cqc};

/// "srss", "double_sum" and "cqc".
std::vector<std::string> modal_rule_names();
std::string name_of(ModalRule rule);

/// @throws InputError naming the nearest spelling.
ModalRule parse_modal_rule(const std::string& name);

/// Between two modes with one damping ratio.
double modal_correlation(ModalRule rule, double frequency, double other_frequency, double damping);

/// @param peaks  [quantity][mode], with their signs.
/// @return One estimate for each quantity.
std::vector<double> combine_modes(ModalRule rule, std::span<const double> frequencies, double damping,
                                  std::span<const double> peaks);

}  // namespace eccentra
