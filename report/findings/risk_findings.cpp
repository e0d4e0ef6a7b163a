#include "report/findings/risk_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "report/tables/fragility_output.hpp"
#include "report/tables/risk_output.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace risk_findings {

enum class Subject { given, building, campaign };

void require(bool holds, const char* option, const std::string& message) {
  if (!holds) throw InputError(mention::option(option), message);
}

void validate(const RiskRequest& request, Subject subject) {
  const auto within = [](std::optional<double> value, double from, double to) {
    return !value || (*value >= from && *value <= to);
  };
  const bool given = subject == Subject::given;
  if (given ? !request.median || !request.dispersion : request.median || request.dispersion)
    throw InputError(
        fmt::format("give a building file, or the results of a search for collapse, or else both {} and {}",
                    mention::option("median"), mention::option("dispersion")));
  require(
      !request.drift || subject == Subject::building, "drift",
      given
          ? "is for a building file; a given fragility is already that of its own limit"
          : "is for a building file; a campaign takes its limit from drift and yield_drift under [collapse]");
  require(request.yield_strength.has_value() == (subject == Subject::campaign), "yield_strength",
          request.yield_strength ? "is only for a campaign's results"
                                 : "is needed, since a campaign's strengths are relative: give the symmetric "
                                   "building's yield strength over its weight");
  if (request.yield_strength) validate_yield_strength(*request.yield_strength);
  require(within(request.median, 1e-4, 100), "median", "must be in g, from 0.0001 to 100");
  require(within(request.dispersion, 0, 3), "dispersion", "must be from 0 to 3: for 40%, write 0.4");
  require(within(request.modelling_uncertainty, 0, 3), "modelling_uncertainty",
          "must be from 0 to 3: for 35%, write 0.35");
  require(within(request.years, 1e-3, 1e6), "years", "must be from 0.001 to a million");
  require(within(request.drift, 1e-5, 0.2), "drift",
          "must be a share of the storey's height, from 1e-5 to 0.2: for 2%, write 0.02");
  require(within(request.period, given ? 0 : 0.01, 20), "period",
          given ? "must be in seconds, from 0 (for PGA) to 20" : "must be in seconds, from 0.01 to 20");
}

HazardCurve curve_at(const RiskRequest& request, std::optional<double> period) {
  return choose_hazard_curve(
      request.hazard, period, request.curve,
      request.median
          ? "Give a curve for that period"
          : fmt::format("Give a curve for that period, or measure the records at the curve's period with {}",
                        mention::option("period")));
}

RiskTerms terms_of(const RiskRequest& request, const HazardCurve& curve, std::optional<double> period) {
  RiskTerms terms{request.hazard.name, curve.name,    request.modelling_uncertainty,
                  request.years,       request.drift, curve.assumptions};
  if (!curve.period)
    terms.cautions.push_back(fmt::format("The hazard does not name its measure, and is taken to be of {}.",
                                         period ? measure_words(*period) : "the fragility's"));
  if (!request.median && request.modelling_uncertainty == 0)
    terms.cautions.emplace_back(
        "The dispersion is only that between records, which understates the rate; give "
        "--modelling-uncertainty.");
  return terms;
}

void add_cautions(RiskTerms& terms, const std::vector<std::string>& more) {
  terms.cautions.insert(terms.cautions.end(), more.begin(), more.end());
}

void heed_ends(const Risk& risk, const HazardCurve& curve, RiskTerms& terms, const Warn& warn) {
  if (!risk.refusal.empty())
    throw risk.fragility.fit ? InputError(curve.place, risk.refusal) : InputError(risk.refusal);
  for (const std::string& doubt : risk.doubts) {
    warn(curve.place + ": " + doubt);
    terms.cautions.push_back("T" + doubt.substr(1) + ".");
  }
}

/// A lower limit of the file's own stays.
OpenBuilding with_drift_limit(BuildingFile file, double drift) {
  file.building.collapse_drift = std::min(drift, file.building.collapse_drift.value_or(drift));
  Structure structure(file.building);
  return {std::move(file), std::move(structure)};
}

/// Of the buildings of which something is said, how many there are and what is said of the first.
template <class Words>
void add_counted(RiskTerms& terms, const CampaignRisk& found, const char* verb, const Words& words,
                 const Warn& warn) {
  const auto said = [&](const BuildingRisk& one) { return !words(one).empty(); };
  const auto first = std::ranges::find_if(found.buildings, said);
  if (first == found.buildings.end()) return;
  const std::string name = found.study.name(static_cast<std::size_t>(first - found.buildings.begin()));
  warn(terms.cautions.emplace_back(
      fmt::format("{} of the {} buildings {}. {}: {}.", std::ranges::count_if(found.buildings, said),
                  found.buildings.size(), verb, name.empty() ? "The cause" : "At " + name, words(*first))));
}

}  // namespace risk_findings
}  // namespace

Findings given_risk_findings(const RiskRequest& request, const Warn& warn) {
  using namespace risk_findings;
  risk_findings::validate(request, Subject::given);
  const HazardCurve curve = curve_at(request, request.period);
  Risk risk =
      assess_risk(curve, {request.median.value(), request.dispersion.value()}, request.modelling_uncertainty);
  if (!risk.period) risk.period = request.period;
  RiskTerms terms = terms_of(request, curve, request.period);
  heed_ends(risk, curve, terms, warn);
  return {json_text(risk_json(risk, terms)), risk_text(risk, terms)};
}

void validate_building_risk(const RiskRequest& request, double period) {
  risk_findings::validate(request, risk_findings::Subject::building);
  risk_findings::curve_at(request, period);
}

Findings building_risk_findings(const OpenBuilding& open, const RiskRequest& request, CollapseRequest search,
                                std::shared_ptr<const RecordSet> records, const Warn& warn,
                                const BuildingCollapse* searched) {
  using namespace risk_findings;
  risk_findings::validate(request, Subject::building);
  const OpenBuilding limited = request.drift ? with_drift_limit(open.file, *request.drift) : open;
  search.period = chosen_period(open, request.period);
  validate(limited, search);
  const HazardCurve curve = curve_at(request, search.period);
  const YieldingBuilding building(limited.structure, chosen_shaking(limited, search.shaking));
  records = chosen_records(limited, search.shaking, std::move(records), warn);
  const BuildingCollapse found =
      searched != nullptr ? *searched : search_collapse(building, search, *records);

  Risk risk = assess_risk(curve, found.intensities, found.draws, request.modelling_uncertainty);
  risk.period = found.period;
  RiskTerms terms = terms_of(request, curve, found.period);
  heed_ends(risk, curve, terms, warn);
  add_cautions(terms, fragility_cautions(risk.fragility, found.draws));
  // Parts that cannot yield overrate a collapse, and not the passing of a chosen drift.
  if (!request.drift) add_cautions(terms, collapse_warnings(building, *records, found));
  if (const auto synthetic = std::ranges::count(records->index(), true, &RecordInfo::synthetic);
      synthetic > 0)
    terms.cautions.push_back(
        fmt::format("{} of the {} records are synthetic.", synthetic, found.records.size()));
  if (records->components() == 1)
    terms.cautions.push_back(
        fmt::format("The building is shaken in one direction {}; --pairs shakes it both ways.",
                    building.shaking().angles().size() > 1 ? "at a time" : "only"));
  Json json = risk_json(risk, terms);
  json["search"] = collapse_json(building, *records, found);
  json["search"].erase("cautions");
  return {json_text(json), shaken_heading(open.file.name, building, *records) + risk_text(risk, terms)};
}

Findings campaign_risk_findings(const Results& results, const Selection& selection,
                                const RiskRequest& request, const FitSettings& fit,
                                const LoadRecord& load_record, const Warn& warn) {
  using namespace risk_findings;
  const CollapseReader reader(results, selection);
  risk_findings::validate(request, Subject::campaign);
  const std::vector<double>& periods = reader.buildings().periods();
  const HazardCurve curve = curve_at(request, request.period.value_or(periods.front()));
  if (!curve.period && !request.period && periods.size() > 1)
    throw InputError(
        request.hazard.name,
        fmt::format("it does not name its period, and the buildings have several; give the curve's with {}",
                    mention::option("period")));
  const CampaignRisk found = campaign_risk(
      reader, {request.yield_strength.value(), request.period, request.modelling_uncertainty, fit},
      [&](double period) { return curve_at(request, period); }, load_record);
  const auto has_rate = [](const BuildingRisk& one) { return one.own.refusal.empty(); };
  RiskTerms terms = terms_of(request, curve, request.period.value_or(periods.front()));
  if (std::ranges::none_of(found.buildings, has_rate))
    heed_ends(found.buildings.front().own, curve, terms, warn);
  add_counted(
      terms, found, "have no rate", [](const BuildingRisk& one) { return one.own.refusal; }, warn);
  add_counted(
      terms, found, "have no rate if symmetric",
      [](const BuildingRisk& one) { return one.symmetric.refusal; }, warn);
  add_counted(
      terms, found, "have a rate in doubt",
      [](const BuildingRisk& one) { return one.own.doubts.empty() ? "" : one.own.doubts.front(); }, warn);
  add_cautions(terms, censoring_cautions(found.study));
  add_cautions(terms, resampling_cautions(found.study.draws.earthquakes, found.study.draws.resampling));
  Json json = campaign_risk_json(found, terms);
  json["yield_strength"] = request.yield_strength.value();
  return {json_text(json), campaign_risk_text(found, terms), std::ranges::all_of(found.buildings, has_rate)};
}

}  // namespace eccentra
