#include "report/tables/verdict_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

std::string reduction_steps(const DesignCase& storey, const DesignRule& rule, const StoreyDesign& design) {
  const std::string heading = "4. Reduction coefficient\n   C_r = " + three_lines_text(rule.reduction) + "\n";
  const std::string doubt = "5. Allowance for doubt about R_f\n";
  if (!storey.frequency_ratio)
    return fmt::format("{}{}   R_f is not given, so C_r = 1; this holds for R_f from {:g} to {:g}\n", heading,
                       doubt, rule.frequency_ratio.from, rule.frequency_ratio.to);
  const Interval& range = *storey.frequency_ratio;
  if (range.from == range.to)
    return fmt::format("{}   at R_f = {:g}, C_r = {:.4f}\n{}   none: one value was given\n", heading,
                       range.from, design.reduction, doubt);
  return fmt::format("{}{}   the largest for R_f from {:g} to {:g} is C_r = {:.4f}\n", heading, doubt,
                     range.from, range.to, design.reduction);
}

std::string edge_step(const DesignCase& storey, const StoreyDesign& design) {
  return fmt::format(
      "6. Torque, and displacement of the flexible edge\n"
      "   e_bs = {:.4f} * {:.4f} + {:g} = {:.4f}\n"
      "   design eccentricity  e_b = e_bs s = {:.4g} m\n"
      "   torque               T = e_b V = {:.5g} N m\n"
      "   translation          V / K = {:.4g} m\n"
      "   rotation             T / K_theta = {:.4g} rad\n"
      "   edge distance        x = {:g} m from the centre of stiffness{}\n"
      "   edge displacement    V / K + x T / K_theta = {:.4g} m\n",
      design.reduction, design.effective_ratio, storey.accidental, design.design_ratio, design.eccentricity,
      design.torque, design.translation, design.rotation, design.edge.distance,
      storey.edge_distance ? "" : " (s/2 + e, with the mass centre at mid-plan)", design.edge.displacement);
}

}  // namespace

std::string design_text(const DesignCase& storey, const DesignRule& rule, const StoreyDesign& design) {
  const Quadratic curve = rule.curve.in_widths();
  std::string text = fmt::format(
      "Design of the flexible side, with {}\n\n"
      "1. Form of the design eccentricity, in plan widths\n"
      "   e_bs = C_r e_es + e_as\n"
      "2. Accidental eccentricity, which is never reduced\n"
      "   e_as = {:g}\n"
      "3. Effective eccentricity\n"
      "   e_s = e / s = {:g} / {:g} = {:.4f}\n"
      "   e_es = e_s ({:.4g} {} {:.4g} e_s) = {:.4f}\n",
      rule.origin, storey.accidental, storey.eccentricity, storey.width, design.static_ratio, curve.a,
      curve.b < 0 ? '+' : '-', std::abs(curve.b), design.effective_ratio);
  text += reduction_steps(storey, rule, design) + edge_step(storey, design);
  text += "7. Other members: the torsional part is in proportion to the distance\n";
  for (const MemberDisplacement& member : design.members)
    text += fmt::format("   at {:g} m: {:.4g} m\n", member.distance, member.displacement);
  if (design.members.empty()) text += "   none were given\n";
  for (const std::string& caution : design.cautions) text += "\n" + caution + "\n";
  return text;
}

}  // namespace eccentra
