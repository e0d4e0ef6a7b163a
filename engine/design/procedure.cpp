#include "engine/design/procedure.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "support/errors.hpp"

namespace eccentra {
namespace {

void require_positive_input(const char* name, double value, const char* units) {
  if (!(value > 0 && std::isfinite(value)))
    throw InputError(fmt::format("{} is {:g}; it must be greater than 0, in {}", name, value, units));
}

void validate_storey(const DesignCase& storey) {
  require_positive_input("the width", storey.width, "m");
  require_positive_input("the lateral stiffness", storey.lateral_stiffness, "N/m");
  require_positive_input("the torsional stiffness", storey.torsional_stiffness, "N m/rad");
  require_positive_input("the shear", storey.shear, "N");
  if (!(storey.eccentricity >= 0))
    throw InputError(
        fmt::format("the eccentricity is {:g}; it is a distance in m, 0 or more", storey.eccentricity));
  if (!(storey.accidental >= 0 && storey.accidental <= 0.5))
    throw InputError(
        fmt::format("the accidental eccentricity is {:g}; it is a share of the width, from 0 "
                    "to 0.5: for 5%, write 0.05",
                    storey.accidental));
  if (storey.edge_distance &&
      !(*storey.edge_distance > storey.eccentricity && *storey.edge_distance <= storey.width))
    throw InputError(
        fmt::format("the edge distance is {:g} m; it must be more than the eccentricity, and no "
                    "more than the width",
                    *storey.edge_distance));
}

void validate_within_rule(const DesignCase& storey, const DesignRule& rule) {
  const double ratio = storey.eccentricity / storey.width;
  if (!Interval{0, rule.eccentricity.to}.contains(ratio * radii_in_width))
    throw InputError(
        fmt::format("the eccentricity is {:.3g} of the width, but the curve reaches only {:.3g}; "
                    "such a building needs a dynamic analysis",
                    ratio, rule.eccentricity.to / radii_in_width));
  if (!storey.frequency_ratio) return;
  for (const double end : {storey.frequency_ratio->from, storey.frequency_ratio->to})
    if (!std::isfinite(end) || !rule.frequency_ratio.contains(end))
      throw InputError(
          fmt::format("the frequency ratio reaches {:g}, but the curve holds from {:g} to {:g}; "
                      "fit one to results that cover it",
                      end, rule.frequency_ratio.from, rule.frequency_ratio.to));
}

}  // namespace

DesignRule published_rule() {
  return {.origin = "Chandler and Hutchinson's eqs 30 and 32",
          .curve = published_curve,
          .reduction = published_reduction,
          .eccentricity = {0, 4 / (3 * std::numbers::pi)},
          .frequency_ratio = {0.6, 2.0}};
}

DesignRule fitted_rule(const Fit& fit) {
  if (!fit.fitted_reduction)
    throw InputError(
        "the fitted curve is not positive at every eccentricity, so nothing can be designed "
        "with it; select a wider range of frequency ratios");
  const Plane& plane = fit.basis.plane;
  return {.origin = fmt::format("the safe quadratic and its C_r, fitted to mean + {:g} sigma of {} records "
                                "at {:g}% damping",
                                fit.basis.sigmas, fit.basis.records, 100 * fit.basis.damping),
          .curve = fit.curves.quadratic.safe,
          .reduction = fit.fitted_reduction->lines,
          .eccentricity = {plane.eccentricity[plane.first_eccentric_row()], plane.eccentricity.back()},
          .frequency_ratio = {plane.frequency_ratio.front(), plane.frequency_ratio.back()}};
}

StoreyDesign design_storey(const DesignCase& storey, const DesignRule& rule) {
  validate_storey(storey);
  validate_within_rule(storey, rule);
  StoreyDesign design{.static_ratio = storey.eccentricity / storey.width};
  design.effective_ratio = rule.curve.in_widths()(design.static_ratio);
  if (storey.frequency_ratio)
    design.reduction = rule.reduction.largest(storey.frequency_ratio->from, storey.frequency_ratio->to);
  design.design_ratio = design.reduction * design.effective_ratio + storey.accidental;
  design.eccentricity = design.design_ratio * storey.width;
  design.torque = design.eccentricity * storey.shear;
  design.translation = storey.shear / storey.lateral_stiffness;
  design.rotation = design.torque / storey.torsional_stiffness;

  const auto member_at = [&](double distance) {
    return MemberDisplacement{distance, design.translation + design.rotation * distance};
  };
  design.edge = member_at(storey.edge_distance.value_or(storey.width / 2 + storey.eccentricity));
  if (!std::isfinite(design.edge.displacement))
    throw InputError("the displacement overflows; check that the values are in m, N/m, N m/rad and N");
  for (const double distance : storey.members) {
    if (!Interval{0, design.edge.distance}.contains(distance) || !std::isfinite(distance))
      throw InputError(
          fmt::format("a member is at {:g} m; the procedure covers the flexible side, from the "
                      "centre of stiffness at 0 to the edge at {:g} m",
                      distance, design.edge.distance));
    design.members.push_back(member_at(distance));
  }
  if (design.static_ratio > 0 && !rule.eccentricity.contains(design.static_ratio * radii_in_width))
    design.cautions.push_back(
        fmt::format("e_s is below {:g}, the smallest that was fitted, so the curve is "
                    "extrapolated towards zero.",
                    rule.eccentricity.from / radii_in_width));
  return design;
}

}  // namespace eccentra
