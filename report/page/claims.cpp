#include "report/page/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/plotting.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {
namespace {

constexpr const char* unknown_evidence = "Unknown, since too few buildings survive.";

/// What a study shows of one claim, and whether the claim holds at each point that tests it.
struct Evidence {
  std::string text = "Not covered by this grid.";
  std::vector<bool> holds;

  Evidence after(const std::string& words) const {
    return holds.empty() ? *this : Evidence{words + text, holds};
  }

  const char* verdict() const {
    if (holds.empty()) return "Not tested";
    const auto count = static_cast<std::size_t>(std::ranges::count(holds, true));
    return count == holds.size() ? "Yes" : (count > 0 ? "In part" : "No");
  }
};

/// The positions of the positive values within an interval.
std::vector<std::size_t> positions_within(const std::vector<double>& values, const Interval& interval) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (values[i] > 0 && interval.contains(values[i])) positions.push_back(i);
  return positions;
}

/// The range of some value over the rows within an interval of e_r, and where it is as `claimed`.
template <class Value>
Evidence over_rows(const Study& study, const Interval& interval, const Interval& claimed,
                   const Value& value) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  std::vector<std::size_t> rows = positions_within(e, interval);
  if (rows.empty()) return {};
  std::erase_if(rows, [&](std::size_t row) { return std::isnan(value(row)); });
  if (rows.empty()) return {unknown_evidence};
  Evidence found;
  std::vector<double> values;
  for (const std::size_t row : rows) found.holds.push_back(claimed.contains(values.emplace_back(value(row))));
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  const std::string from = fmt::format("{:.2f}", *lowest);
  const std::string to = fmt::format("{:.2f}", *highest);
  found.text = rows.size() == 1
                   ? fmt::format("{} at e_r = {:g}.", from, e[rows.front()])
                   : fmt::format("{} for e_r from {:g} to {:g}.", from == to ? from : from + " to " + to,
                                 e[rows.front()], e[rows.back()]);
  return found;
}

Evidence critical_ratios(const Study& study, const Interval& eccentricity, const Interval& claimed) {
  return over_rows(study, eccentricity, claimed, [&](std::size_t row) {
    return std::isnan(study.fit.envelope.value[row]) ? NAN : study.fit.envelope.critical_frequency_ratio[row];
  });
}

/// The largest demand among some frequency ratios, as a multiple of e_r.
Evidence amplification(const Study& study, const Interval& eccentricity, const Interval& ratios,
                       const Interval& claimed) {
  const Summary& summary = study.fit.summary;
  const std::vector<std::size_t> columns = positions_within(summary.plane.frequency_ratio, ratios);
  if (columns.empty()) return {};
  const auto largest = [&](std::size_t row) {
    double demand = -HUGE_VAL;
    for (const std::size_t column : columns) {
      const double own = summary.demand(row * summary.plane.columns() + column, study.fit.basis.sigmas);
      if (std::isnan(own)) return own;
      demand = std::max(demand, own);
    }
    return demand / summary.plane.eccentricity[row];
  };
  return over_rows(study, eccentricity, claimed, largest).after("e_e / e_r is ");
}

Evidence soft_disc_response(const Study& study, const Interval& claimed) {
  if (!study.fit.basis.round) return {"Tested for the disc only."};
  const Plane& plane = study.fit.basis.plane;
  const std::vector<std::size_t> columns = positions_within(plane.frequency_ratio, {0.6, 0.6});
  if (columns.empty()) return {};
  const auto ratio = [&](std::size_t row) {
    const double demand =
        study.fit.summary.demand(row * plane.columns() + columns[0], study.fit.basis.sigmas);
    return displacement_ratio(Edge::flexible, demand, disc_section(plane.eccentricity[row], 0.6));
  };
  return over_rows(study, {0.201}, claimed, ratio).after("The edge's displacement ratio is ");
}

Evidence final_slope(const Study& study, const Interval& claimed) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  const std::vector<std::size_t> rows = positions_within(e, {0.25});
  if (rows.size() < 2) return {};
  const std::vector<double>& y = study.fit.envelope.value;
  const double slope = (y[rows.back()] - y[rows.front()]) / (e[rows.back()] - e[rows.front()]);
  if (std::isnan(slope)) return {unknown_evidence};
  return {fmt::format("{:.2f} between e_r = {:g} and {:g}.", slope, e[rows.front()], e[rows.back()]),
          {claimed.contains(slope)}};
}

/// The envelope over a provision at R_f = 1; for a code, or a shifted mass, with accidental eccentricity on
/// both sides.
Evidence envelope_over(const Study& study, const char* name, bool code, const Interval& eccentricity,
                       const Interval& claimed) {
  const Provision& provision = plotting::built_in(study, name).provision;
  const Basis& basis = study.fit.basis;
  const auto ratio = [&](std::size_t row) {
    return (study.fit.envelope.value[row] + (code ? radii_in_width * added_accidental(basis) : 0)) /
           design_eccentricity(provision, Edge::flexible, {study.fit.basis.plane.eccentricity[row], 1},
                               code || has_accidental_causes(basis));
  };
  return over_rows(study, eccentricity, claimed, ratio).after("Envelope / formula is ");
}

Evidence el_centro(const Study& study, const Interval& claimed) {
  if (!study.overlay) return {"No record is overlaid."};
  const Envelope own = envelope_of(study.fit.basis.plane, study.overlay->mean, Edge::flexible);
  Evidence found =
      over_rows(study, {}, claimed,
                [&](std::size_t row) { return own.value[row] / study.fit.envelope.value[row]; })
          .after("For " + study.overlay->name +
                 ", the envelope of its mean over periods, divided by the suite's envelope, is ");
  if (!find_el_centro({{.name = study.overlay->name}})) found.holds.clear();
  return found;
}

Evidence judged(const CoveredVerdict& verdict, std::vector<bool> holds) {
  if (verdict.points == 0) return {};
  if (!verdict.safe() && verdict.unsafe_points == verdict.coverage.buildings.count(Omission::undecided))
    holds.clear();
  return {"It is " + long_verdict(verdict) + ".", std::move(holds)};
}

Evidence is_safe(const Study& study, const char* name) {
  const CoveredVerdict& verdict = plotting::built_in(study, name).plain;
  return judged(verdict, {verdict.safe()});
}

Evidence is_severely_unsafe(const Study& study, const char* name) {
  const CoveredVerdict& verdict = plotting::built_in(study, name).with_accidental;
  return judged(verdict, {!verdict.safe(), verdict.worst.ratio >= 1.25});
}

}  // namespace

std::string short_verdict(const CoveredVerdict& verdict) {
  if (verdict.points == 0) return "no point in range";
  if (verdict.safe()) return "safe";
  const std::size_t undecided = verdict.coverage.buildings.count(Omission::undecided);
  if (undecided == verdict.unsafe_points)
    return fmt::format("unknown at {} of {} points", undecided, verdict.points);
  return fmt::format("unsafe at {} of {} points{}", verdict.unsafe_points - undecided, verdict.points,
                     undecided > 0 ? fmt::format(", and unknown at {}", undecided) : "");
}

std::string long_verdict(const CoveredVerdict& verdict) {
  if (verdict.points == 0 || std::isnan(verdict.worst.demand)) return short_verdict(verdict);
  return fmt::format(
      "{}; demand / formula is {} in eccentricity (at {}) and {:.3f} in displacement", short_verdict(verdict),
      std::isinf(verdict.worst.ratio) ? "unbounded" : fmt::format("at most {:.2f}", verdict.worst.ratio),
      point_text(verdict, verdict.worst), verdict.worst_displacement.displacement_ratio);
}

std::string largest_reduction_text(const Study& study) {
  if (!study.fit.published_reduction)
    return "C_r is unknown, since it needs an envelope without gaps above e_r = 0";
  const Reduction& reduction = *study.fit.published_reduction;
  const auto column =
      static_cast<std::size_t>(std::ranges::max_element(reduction.largest) - reduction.largest.begin());
  return fmt::format(
      "C_r reaches {:.2f}, at {}", reduction.largest[column],
      building_text({reduction.critical_eccentricity[column], study.fit.basis.plane.frequency_ratio[column]},
                    false));
}

std::string critical_ratio_text(const Study& study) {
  const Evidence found = critical_ratios(study, {}, {});
  return found.holds.empty() ? "" : found.text;
}

Table claims_table(const Study& study) {
  Table table{
      .caption = fmt::format(
          "This data is {}. {} Where the paper gives no number, the one in brackets is used. 'In part' means "
          "that a claim holds at some eccentricities or in a weaker form. Sampling error is not allowed for.",
          plotting::demand_words(study),
          has_accidental_causes(study.fit.basis)
              ? plotting::accidental_words(study.fit.basis)
              : "Codes are compared as in the paper's Fig. 8, with accidental eccentricity on both sides."),
      .headings = {"The paper, on seven European records", "This data", "Borne out?"}};
  const auto add = [&](const char* claim, const Evidence& found) {
    table.rows.push_back({claim, found.text, found.verdict()});
  };
  Evidence reduction{largest_reduction_text(study) + "."};
  if (const auto& published = study.fit.published_reduction)
    reduction.holds = {std::ranges::max(published->largest) <= 1};
  add("The envelope's slope is 2.5 to 3.0 at small eccentricity.",
      amplification(study, {0, 0.06}, {}, {2.5, 3}));
  add("Its slope is close to 1 at large eccentricity (0.8 to 1.2).", final_slope(study, {0.8, 1.2}));
  add("The critical R_f is 1.0 to 1.1 at small eccentricity.", critical_ratios(study, {0, 0.1}, {1, 1.1}));
  add("It is 1.2 to 1.4 at moderate and large eccentricity.", critical_ratios(study, {0.11}, {1.2, 1.4}));
  add("At small eccentricity and R_f below 0.8, e_e is negligible (at most half of e_r).",
      amplification(study, {0, 0.1}, {0, 0.799}, {.to = 0.5}));
  add("At R_f = 0.6 and e_r above 0.2, the response is very large (twice that without torsion).",
      soft_disc_response(study, {2}));
  add("El Centro lies close to the envelope (within 15%).", el_centro(study, {0.85, 1.15}));
  add("Eq 20 is safe.", is_safe(study, "chandler-hutchinson"));
  add("Eq 20 is safe when reduced by eq 32.", is_safe(study, "chandler-hutchinson-reduced"));
  add("C_r does not pass 1.", reduction);
  add("Dempsey and Tso's formula is safe below e_r = 0.1.",
      envelope_over(study, "dempsey-tso", false, {0, 0.099}, {.to = 1}));
  add("At e_r = 0.4 the envelope exceeds it by 40% (30 to 50%).",
      envelope_over(study, "dempsey-tso", false, {0.39, 0.41}, {1.3, 1.5}));
  add("Pekau and Rutenberg's, at R_f = 1, is a little low at moderate and large eccentricity (by up to 25%).",
      envelope_over(study, "pekau-rutenberg", false, {0.11}, {1, 1.25}));
  add("ATC 3-06 is severely unsafe (exceeded by 25% or more).", is_severely_unsafe(study, "atc3"));
  add("CEB is severely unsafe (exceeded by 25% or more).", is_severely_unsafe(study, "ceb-1987"));
  add("New Zealand's 1984 code is unsafe above e_s = 0.04.",
      envelope_over(study, "new-zealand-1984", true, {0.081}, {1}));
  add("The Canadian and Mexican codes are safe at small eccentricity.",
      envelope_over(study, "canada-1985", true, {0, 0.1}, {.to = 1}));
  add("Beyond it they are close to the envelope (within 15%).",
      envelope_over(study, "canada-1985", true, {0.101}, {0.85, 1.15}));
  add("The Eurocode draft, taken at R_f = 1, is too conservative (by 10% or more).",
      envelope_over(study, "eurocode-1984", true, {0, 0.2}, {.to = 0.9}));
  return table;
}

}  // namespace eccentra
