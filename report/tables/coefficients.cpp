#include "report/tables/coefficients.hpp"

#include <fmt/format.h>

namespace eccentra {
namespace {

std::vector<Coefficient> coefficients_of(const Quadratic& curve) { return {{"a", curve.a}, {"b", curve.b}}; }

std::vector<Coefficient> coefficients_of(const Bilinear& curve) {
  return {{"initial_slope", curve.initial_slope},
          {"knee", curve.knee},
          {"final_slope", curve.final_slope},
          {"intercept", curve.intercept()}};
}

std::string full_formula(const Quadratic& curve) { return fmt::format("e*({}{:+}*e)", curve.a, -curve.b); }

std::string full_formula(const Bilinear& curve) {
  return fmt::format("e <= {} ? {}*e : {}{:+}*e", curve.knee, curve.initial_slope, curve.intercept(),
                     curve.final_slope);
}

template <class Pick>
std::vector<Coefficient> with_intervals(const Fit& fit, const Pick& pick) {
  std::vector<Coefficient> coefficients = coefficients_of(pick(fit.curves));
  for (std::size_t c = 0; fit.uncertainty && c < coefficients.size(); ++c) {
    std::vector<double> resampled;
    for (const EnvelopeCurves& curves : fit.uncertainty->curves)
      resampled.push_back(coefficients_of(pick(curves))[c].value);
    coefficients[c].interval = fit.uncertainty->resampling.interval(resampled, coefficients[c].value);
  }
  return coefficients;
}

template <class Pick>
CurveListing list_curve(const Fit& fit, const char* key, const char* title, const Pick& pick) {
  return {.key = key,
          .title = title,
          .in_radii = with_intervals(fit, pick),
          .in_widths = with_intervals(fit, [&](const EnvelopeCurves& all) { return pick(all).in_widths(); }),
          .formula = full_formula(pick(fit.curves)),
          .residuals = residuals_of(fit, pick(fit.curves))};
}

}  // namespace

std::vector<CurveListing> list_curves(const Fit& fit) {
  if (!has_curves(fit)) return {};
  std::vector<CurveListing> curves{list_curve(fit, "quadratic", "quadratic, least squares",
                                              [](const auto& all) { return all.quadratic.least_squares; }),
                                   list_curve(fit, "safe_quadratic", "quadratic, safe",
                                              [](const auto& all) { return all.quadratic.safe; })};
  if (!fit.curves.bilinear) return curves;
  curves.push_back(list_curve(fit, "bilinear", "bilinear, least squares",
                              [](const auto& all) { return all.bilinear->least_squares; }));
  curves.push_back(
      list_curve(fit, "safe_bilinear", "bilinear, safe", [](const auto& all) { return all.bilinear->safe; }));
  return curves;
}

}  // namespace eccentra
