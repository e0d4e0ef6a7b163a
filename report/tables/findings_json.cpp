#include "report/tables/findings_json.hpp"

#include <algorithm>
#include <cmath>

#include "report/tables/accidental_output.hpp"
#include "report/tables/coefficients.hpp"
#include "report/tables/coverage_output.hpp"
#include "report/tables/json_parts.hpp"

namespace eccentra {
namespace {

Json as_json(double value) { return value; }
Json as_json(std::size_t value) { return value; }
Json as_json(const Interval& interval) { return range_json(interval); }
Json as_json(const Line& line) { return {{"intercept", line.intercept}, {"slope", line.slope}}; }
Json as_json(const Waste& waste) { return {{"mean", waste.mean}, {"largest", waste.largest}}; }

Json as_json(const UnsafeRegion& region) {
  return {{"eccentricity", as_json(region.eccentricity)},
          {"frequency_ratio", as_json(region.frequency_ratio)}};
}

Json as_json(const MemberDisplacement& member) {
  return {{"distance", member.distance}, {"displacement", member.displacement}};
}

template <class Value>
Json as_json(const std::optional<Value>& value) {
  return value ? as_json(*value) : Json();
}

template <class Value>
Json as_json(const std::vector<Value>& values) {
  Json array = Json::array();
  for (const Value& value : values) array.push_back(as_json(value));
  return array;
}

Json case_json(const Cases& cases, std::size_t index) {
  std::vector<double> point;
  cases.grid.point(index, point);
  Json json = Json::object();
  for (std::size_t a = 0; a < point.size(); ++a) json[cases.grid.axes[a].quantity.name] = point[a];
  return json;
}

Json basis_json(const Basis& basis) {
  Json json{{"model", basis.model},
            {"edge", name_of(basis.kind.edge)},
            {"pooling", name_of(basis.kind.pooling)},
            {"sigmas", basis.sigmas},
            {"damping", basis.damping}};
  json.update(records_json(basis));
  json.update({{"samples", basis.samples},
               {"collapsed", basis.losses.collapsed},
               {"unconverged", basis.losses.unconverged},
               {"without_reference", basis.losses.without_reference},
               {"period", basis.periods},
               {"eccentricity", basis.plane.eccentricity},
               {"frequency_ratio", basis.plane.frequency_ratio}});
  return json;
}

Json coefficients_json(const std::vector<Coefficient>& coefficients) {
  Json json;
  for (const Coefficient& coefficient : coefficients) {
    json[coefficient.name] = coefficient.value;
    json[coefficient.name + "_interval"] = as_json(coefficient.interval);
  }
  return json;
}

Json curve_json(const CurveListing& curve) {
  Json json = coefficients_json(curve.in_radii);
  json["in_widths"] = coefficients_json(curve.in_widths);
  json["formula"] = curve.formula;
  json["residuals"] = curve.residuals.values;
  json["rms_residual"] = curve.residuals.root_mean_square;
  json["largest_residual"] = curve.residuals.largest;
  return json;
}

Json reduction_json(const std::optional<Reduction>& reduction) {
  if (!reduction) return {};
  const ThreeLines& lines = reduction->lines;
  return {{"sigmas", reduction->sigmas},
          {"largest", reduction->largest},
          {"critical_eccentricity", reduction->critical_eccentricity},
          {"rise", as_json(lines.rise)},
          {"plateau_from", as_json(lines.plateau_from())},
          {"plateau", lines.plateau},
          {"plateau_to", as_json(lines.plateau_to())},
          {"fall", as_json(lines.fall)}};
}

Json bootstrap_json(const Fit& fit) {
  if (!fit.uncertainty) return {};
  Json json = resampling_json(fit.uncertainty->resampling);
  json["precision"] = fit.uncertainty->precision;
  json["wanted_precision"] = fit.settings.precision;
  json["records_needed"] = as_json(fit.uncertainty->records_needed);
  return json;
}

Json one_fit_json(const Fit& fit) {
  Json json = basis_json(fit.basis);
  json["envelope"] = fit.envelope.value;
  json["envelope_interval"] = fit.uncertainty ? as_json(fit.uncertainty->envelope) : Json();
  json["critical_frequency_ratio"] = fit.envelope.critical_frequency_ratio;
  for (const std::size_t cell : fit.envelope.cell) {
    json["mean"].push_back(fit.summary.mean[cell]);
    json["sigma"].push_back(fit.summary.sigma[cell]);
    json["extreme"].push_back(fit.summary.extreme()[cell]);
  }
  for (const std::size_t cell : fit.envelope.cell)
    json["critical_case"].push_back(
        case_json(fit.basis.cases, fit.governing.empty() ? 0 : fit.governing[cell]));
  json["cases"] = Json::array();
  for (const Envelope& envelope : fit.case_envelopes) {
    Json own = case_json(fit.basis.cases, json["cases"].size());
    own["envelope"] = envelope.value;
    own["critical_frequency_ratio"] = envelope.critical_frequency_ratio;
    json["cases"].push_back(own);
  }
  for (const CurveListing& curve : list_curves(fit)) json[curve.key] = curve_json(curve);
  for (const char* key : {"quadratic", "safe_quadratic", "bilinear", "safe_bilinear"})
    json.emplace(key, nullptr);
  Json published = reduction_json(fit.published_reduction);
  if (fit.published_reduction)
    published["largest_interval"] = fit.uncertainty ? as_json(fit.uncertainty->published_reduction) : Json();
  json["reduction"] = {{"published", published}, {"fitted", reduction_json(fit.fitted_reduction)}};
  json["bootstrap"] = bootstrap_json(fit);
  json["cautions"] = fit.cautions;
  return json;
}

Json checked_point_json(const CheckedPoint& point, const Verdict& verdict) {
  return {{"eccentricity", point.building.eccentricity},
          {"frequency_ratio", point.building.frequency_ratio},
          {"period", verdict.by_period ? Json(point.building.period) : Json()},
          {"case", case_json(verdict.basis.cases, point.case_index)},
          {"static_eccentricity", point.building.storey().eccentricity},
          {"demand", point.demand},
          {"formula", point.formula},
          {"displacement_ratio", point.displacement_ratio}};
}

Json outcome_json(const FormulaCheck& outcome) {
  const CoveredVerdict& verdict = outcome.verdict;
  const bool any_safe = verdict.unsafe_points < verdict.points;
  Json json{{"safe", verdict.safe()},
            {"worst_ratio", verdict.worst.ratio},
            {"worst_point", checked_point_json(verdict.worst, verdict)},
            {"worst_displacement_point", checked_point_json(verdict.worst_displacement, verdict)},
            {"within_tolerance", verdict.within_tolerance},
            {"points", verdict.points},
            {"unsafe_points", verdict.unsafe_points},
            {"points_out_of_range", verdict.points_out_of_range},
            {"collapsing_points", verdict.collapsing_points},
            {"coverage", coverage_json(verdict.coverage)},
            {"mass_shift", range_json(mass_shifts(verdict.basis.cases))},
            {"unsafe_regions", as_json(verdict.regions)},
            {"exceeding_share", outcome.exceeding_share},
            {"eccentricity_waste", any_safe ? as_json(verdict.eccentricity_waste) : Json()},
            {"displacement_waste", any_safe ? as_json(verdict.displacement_waste) : Json()},
            {"accidental", as_json(verdict.settings.accidental)},
            {"by_period", verdict.by_period}};
  json.update(interval_json(outcome.interval, verdict.basis));
  json.update(basis_json(verdict.basis));
  return json;
}

/// A case with no building to judge is neither safe nor unsafe.
Json ductility_findings_json(const DuctilityFindings& findings, const DuctilityVerdict& verdict) {
  const Basis& basis = verdict.basis;
  Json json{{"safe", findings.points > 0 ? Json(findings.unsafe_points == 0) : Json()},
            {"worst_ratio", findings.worst_ratio()},
            {"points", findings.points},
            {"unsafe_points", findings.unsafe_points},
            {"collapsing_points", findings.collapsing_points},
            {"unknown_points", findings.unknown_points},
            {"strength_ratio", cost_json(findings.cost)}};
  for (std::size_t side = 0; side < verdict.sides; ++side) {
    const DuctilityPoint& worst = findings.worst[side];
    json[side_names[side]] = {{"exceeding_points", findings.exceeding_points[side]},
                              {"worst_ratio", worst.demand},
                              {"mean_ratio", worst.mean},
                              {"eccentricity", basis.plane.eccentricity_at(worst.cell)},
                              {"frequency_ratio", basis.plane.frequency_ratio_at(worst.cell)},
                              {"case", case_json(basis.cases, worst.case_index)}};
  }
  return json;
}

Json ductility_verdict_json(const DuctilityVerdict& verdict) {
  Json json = ductility_findings_json(verdict.overall, verdict);
  json["allowance"] = verdict.allowance;
  json["within_tolerance"] = verdict.within_tolerance;
  json["points_out_of_range"] = verdict.coverage.buildings.count(Omission::out_of_range);
  json["coverage"] = coverage_json(verdict.coverage);
  for (const DuctilityFindings& findings : verdict.cases) {
    Json own = case_json(verdict.basis.cases, json["cases"].size());
    own.update(ductility_findings_json(findings, verdict));
    json["cases"].push_back(own);
  }
  json.update(interval_json(verdict.interval, verdict.basis));
  json.update(basis_json(verdict.basis));
  json.erase("edge");
  if (!verdict.no_cross_reference.empty())
    json["cautions"].push_back("The cross elements are not judged: " + verdict.no_cross_reference + ".");
  return json;
}

/// Several verdicts are safe throughout if each is, and unsafe throughout if one is.
Json holds_throughout(const Json& verdicts) {
  const bool safe =
      std::all_of(verdicts.begin(), verdicts.end(), [](const Json& one) { return one["safe"] == true; });
  Json holds = safe;
  for (const Json& one : verdicts) {
    const Json& own = one["holds_across_interval"];
    if (one["safe"] != safe) continue;
    if (own == !safe) return own;
    if (own.is_null()) holds = own;
  }
  return holds;
}

/// One damping ratio's verdict as it is, or several under "dampings", after the worst of them.
template <class Verdicts, class Each, class Worst>
Json verdicts_json(const Verdicts& verdicts, const Each& each, const Worst& worst_of) {
  if (verdicts.size() == 1) return each(verdicts.front());
  Json json{{"safe", true}, {"worst_ratio", NAN}};
  for (const auto& verdict : verdicts) {
    json["dampings"].push_back(each(verdict));
    if (json["dampings"].back()["safe"] == false) json["safe"] = false;
    json["holds_across_interval"] = holds_throughout(json["dampings"]);
    json["worst_ratio"] = std::fmax(json["worst_ratio"].get<double>(), worst_of(verdict));
  }
  return json;
}

}  // namespace

std::string fit_json(std::span<const Fit> fits, std::span<const AccidentalFit> accidental) {
  Json each;
  for (std::size_t d = 0; d < fits.size(); ++d) {
    each.push_back(one_fit_json(fits[d]));
    if (d < accidental.size() && !accidental[d].covers.empty())
      each.back()["accidental"] = accidental_json(accidental[d]);
  }
  return json_text(fits.size() == 1 ? each.front() : Json{{"dampings", each}});
}

std::string check_json(const Provision& provision, const std::vector<FormulaCheck>& outcomes) {
  Json json = verdicts_json(outcomes, outcome_json, [](const auto& one) { return one.verdict.worst.ratio; });
  json["provision"] = provision_json(provision);
  return json_text(json);
}

std::string ductility_json(std::span<const DuctilityVerdict> verdicts) {
  Json json = verdicts_json(verdicts, ductility_verdict_json,
                            [](const auto& one) { return one.overall.worst_ratio(); });
  json["provision"] = verdicts.front().provision ? provision_json(*verdicts.front().provision) : Json();
  return json_text(json);
}

Json verdicts_summed(const Json& each) {
  Json json{{"safe", true}, {"worst_ratio", -HUGE_VAL}, {"holds_across_interval", holds_throughout(each)}};
  for (const Json& one : each) {
    if (one["safe"] == false) json["safe"] = false;
    json["worst_ratio"] =
        std::max(json["worst_ratio"].get<double>(),
                 one["worst_ratio"].is_null() ? HUGE_VAL : one["worst_ratio"].get<double>());
  }
  return json;
}

std::string groups_json(const std::vector<std::pair<std::string, std::string>>& groups,
                        const std::vector<std::string>& left_out) {
  Json each = Json::array();
  for (const auto& [name, text] : groups) {
    each.push_back({{"group", name}});
    each.back().update(Json::parse(text));
  }
  Json json;
  if (each[0].contains("safe")) {
    json = verdicts_summed(each);
    if (!left_out.empty()) json["safe"] = false;
  }
  json["groups"] = each;
  json["groups_left_out"] = left_out;
  return json_text(json);
}

std::string provisions_json(const std::vector<Provision>& provisions) {
  Json json = Json::array();
  for (const Provision& provision : provisions) json.push_back(provision_json(provision));
  return json_text(json);
}

std::string design_json(const DesignRule& rule, const StoreyDesign& design) {
  return json_text({{"origin", rule.origin},
                    {"a", rule.curve.in_widths().a},
                    {"b", rule.curve.in_widths().b},
                    {"static_ratio", design.static_ratio},
                    {"effective_ratio", design.effective_ratio},
                    {"reduction", design.reduction},
                    {"design_ratio", design.design_ratio},
                    {"design_eccentricity", design.eccentricity},
                    {"torque", design.torque},
                    {"translation", design.translation},
                    {"rotation", design.rotation},
                    {"edge", as_json(design.edge)},
                    {"members", as_json(design.members)},
                    {"cautions", design.cautions}});
}

}  // namespace eccentra
