#include "report/history/loop_panel.hpp"

#include <cmath>
#include <utility>

#include "records/signal/series.hpp"

namespace eccentra {

Panel loop_panel(const std::string& title, std::span<const double> deformation, std::span<const double> force,
                 const std::string& force_unit) {
  constexpr double resolution = 2e-3;  // of each axis's reach
  const double reach = peak_of(deformation);
  const double strength = peak_of(force);
  Series series{.x = {0}, .y = {0}, .style = 0, .in_legend = false};
  for (std::size_t i = 0; i < force.size(); ++i) {
    if (std::abs(deformation[i] - series.x.back()) <= resolution * reach &&
        std::abs(force[i] - series.y.back()) <= resolution * strength)
      continue;
    series.add(deformation[i], force[i]);
  }
  const auto axis = [](const std::string& label, double largest) {
    const double limit = largest > 0 ? 1.1 * largest : 1;
    return FigureAxis{.label = label, .from = -limit, .to = limit};
  };
  return {title,
          axis("Deformation [m]", reach),
          axis("Force [" + force_unit + "]", strength),
          {std::move(series)}};
}

}  // namespace eccentra
