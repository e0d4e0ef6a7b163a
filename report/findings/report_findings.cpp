#include "report/findings/report_findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/buildings/member_forces.hpp"
#include "records/text/strings.hpp"
#include "report/buildings/envelope_output.hpp"
#include "report/buildings/inputs_output.hpp"
#include "report/page/building_page.hpp"
#include "report/page/collapse_figures.hpp"
#include "report/page/html.hpp"
#include "report/tables/fragility_output.hpp"
#include "support/mention.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace building_report {

using Part = BuildingPage::Part;

/// Coarser than that of one history, since a report has many cases.
constexpr double usual_tolerance = 0.01;

/// What the buildings of one report have in common.
struct Terms {
  BuildingReportRequest request;
  std::shared_ptr<const RecordSet> records;
  double period = 0;
  BuildingUnits units;  ///< Of the summary.
};

double number_in(const Json& json) { return json.is_number() ? json.get<double>() : NAN; }

/// Analyses one building, and puts what it finds on the page.
class Reporter {
 public:
  Reporter(const OpenBuilding& open, std::size_t place, const Terms& terms, BuildingPage& page,
           const Warn& warn)
      : open_(open),
        place_(place),
        terms_(terms),
        page_(page),
        warn_([this, warn](const std::string& message) {
          if (!page_.caution(place_, message)) return;
          warn(message.starts_with(open_.file.name) ? message : open_.file.name + ": " + message);
        }) {}

  /// @return The JSON of each part's command.
  Json report() {
    json_ = {{"name", open_.file.name}, {"omitted", Json::object()}};
    for (const std::string& warning : open_.warnings) page_.caution(place_, warning);
    attempt(Part::inputs, "inputs", &Reporter::add_inputs);
    attempt(Part::modes, "modes", &Reporter::add_modes);
    attempt(Part::checks, "check", &Reporter::add_checks);
    attempt(Part::spectrum, "spectrum", &Reporter::add_spectrum);
    attempt(Part::history, "history", &Reporter::add_history);
    attempt(Part::collapse, "collapse", &Reporter::add_collapse);
    attempt(Part::risk, "risk", &Reporter::add_collapse_risk);
    if (terms_.request.risk && limit()) attempt(Part::risk, "drift_risk", &Reporter::add_drift_risk);
    page_.add(Part::assumptions, place_, html::list(assumptions_));
    // The limit is for each analysis that was called for, so one that could not be made is not within it.
    std::vector<Json> verdicts;
    for (const auto& [key, wanted] :
         {std::pair("spectrum", open_.file.spectrum && !open_.file.building.is_equipped()),
          std::pair("history", terms_.records != nullptr)})
      if (wanted) verdicts.push_back(json_[key].is_null() ? Json() : json_[key]["drift_ratio"]["met"]);
    const auto any = [&](const Json& met) { return std::ranges::count(verdicts, met) > 0; };
    const Judgement judgement = any(false)
                                    ? Judgement::not_met
                                    : (any(Json()) || verdicts.empty() ? Judgement::unknown : Judgement::met);
    json_["drift_limit_met"] = judgement_json(judgement);
    if (limit())
      sum_up(fmt::format("limit of {:g} on the {} peak drift ratio", *limit(),
                         terms_.request.shaking.drift.of.value_or("largest")),
             judgement_cell(judgement));
    return std::move(json_);
  }

 private:
  std::optional<double> limit() const { return terms_.request.shaking.drift.limit; }
  bool has_elements() const { return count_elements(open_.file.building) > 0; }

  void attempt(Part part, const char* key, void (Reporter::*add)()) {
    try {
      (this->*add)();
    } catch (const InputError& error) {
      std::string_view cause = error.what();
      if (cause.starts_with(open_.file.name + ": ")) cause.remove_prefix(open_.file.name.size() + 2);
      json_[key] = nullptr;
      json_["omitted"][key] = cause;
      page_.omit(part, place_, std::string(cause));
    }
  }

  void keep(Part part, const char* key, const Findings& findings) {
    json_[key] = Json::parse(findings.json);
    std::string text = findings.text;
    if (const std::string heading = building_heading(open_.file.name, open_.file.building);
        text.starts_with(heading))
      text.erase(0, heading.size());
    page_.add_text(part, place_, text);
  }

  void sum_up(const std::string& what, const std::string& value) { page_.sum_up(what, place_, value); }

  void sum_up(const Quantity& quantity, double value) {
    const Table cell = mode_table("", {{quantity, {value}}}, 1, terms_.units);
    sum_up(cell.headings.back(), std::isnan(value) ? "unknown" : cell.rows.front().back());
  }

  void add_inputs() {
    const Building& building = open_.file.building;
    sum_up({"", "1", "storeys"}, static_cast<double>(building.storeys.size()));
    sum_up({"", "m", "height"}, building.elevations().back());
    sum_up({"", "kg", "mass"}, building.mass());
    for (const Table& table : input_tables(open_.structure))
      page_.add(Part::inputs, place_, html::table(table, true));
  }

  void add_modes() {
    const std::vector<NaturalMode> modes = open_.structure.modes();
    Figure figure = modes_exhibit(open_, modes, 3);
    page_.add_figure(Part::inputs, place_, {{figure.panels.front()}, 1, 4.4, 4.4},
                     "Every storey's plan, seen from above.");
    figure.panels.erase(figure.panels.begin());
    page_.add_figure(Part::modes, place_, {figure.panels, static_cast<int>(figure.panels.size()), 2.7, 3.2},
                     "The first modes, at the mass centres.");
    // The heading's further lines say what any given modes cover.
    std::string covered = building_heading("", open_.file.building);
    std::ranges::replace(covered.erase(0, covered.find('\n')), '\n', ' ');
    if (open_.file.building.given_modes) page_.caution(place_, std::string(trimmed(covered)));
    keep(Part::modes, "modes", modes_findings(open_, modes, {}, Wanted::both));
    sum_up({"", "s", "first period"}, modes.front().period());
  }

  void add_checks() {
    const RegularityFindings found = check_regularity(open_, terms_.request.regularity, warn_);
    keep(Part::checks, "check", regularity_findings(open_, found, Wanted::both));
    for (const CodeRegularity& code : found.regularity.codes)
      sum_up(code.title, code.judgement == Judgement::met ? "regular" : regularity_sentence(code));
  }

  void add_spectrum() {
    if (!open_.file.spectrum) throw InputError("the file has no [spectrum]");
    const ShakingRequest& shaking = terms_.request.shaking;
    ModalRequest request{
        .cases = {shaking.cases.mass_shift, chosen_shaking(open_, shaking).angles()},
        .drift = shaking.drift,
        .members = has_elements(),
    };
    std::vector<double>& angles = request.cases.orientations;
    if (angles.size() == 1 && terms_.records && terms_.records->components() > 1)
      angles.push_back(std::remainder(angles.front() - 90, 360));
    if (angles == std::vector{0.0}) request.direction = "x";
    std::string members = "== By the spectrum\n";
    keep(Part::spectrum, "spectrum", modal_findings(open_, request, nullptr, Wanted::both, warn_, &members));
    if (request.members) page_.add_text(Part::members, place_, members);
    const TabulatedSpectrum& given = open_.file.spectrum.value();
    page_.add(
        Part::spectrum, place_,
        html::table(labelled_table(
            {"The file's spectrum", {}, {given.period.size(), std::vector<std::string>()}},
            {{{"", "s", "period"}, given.period}, {{"", "m/s2", "pseudo-acceleration"}, given.acceleration}},
            open_.file.building.units)));
    sum_up({"", "1", "spectrum: largest elastic drift ratio"},
           number_in(json_["spectrum"]["drift_ratio"]["worst"]));
  }

  void require_records() const {
    if (!terms_.records) throw InputError("no records are named");
  }

  void add_history() {
    require_records();
    const Building& building = open_.file.building;
    ShakingRequest request = terms_.request.shaking;
    request.members = has_elements();
    if (building.is_modal() && !building.has_frames()) request.tolerance.reset();
    const ShakenBuilding shaken(open_, request, terms_.records, warn_);
    const Findings findings = shaken.peaks(Wanted::both, false);
    keep(Part::history, "history", findings);
    if (request.tolerance)
      assumptions_.push_back(
          fmt::format("Histories are stepped until drifts and storey forces settle to {:g}%, and the "
                      "members' forces to {:g}%.",
                      100 * *request.tolerance, 100 * member_leeway * *request.tolerance));
    if (const std::string members = shaken.members_text(); !members.empty())
      page_.add_text(Part::members, place_, "== In the time histories\n" + members);
    const YieldedSuite& worst = shaken.envelope().worst;
    const bool whole = worst.sound == worst.records.size();
    sum_up("records under which it stands", fmt::format("{} of {}", worst.sound, worst.records.size()));
    for (const bool of_mean : {true, false}) {
      const std::string lead = of_mean ? "mean " : "largest ";
      const std::vector<YieldedStorey>& storeys = of_mean ? worst.mean : worst.largest;
      const auto known = [&](double value) { return whole ? value : NAN; };
      const auto most = [&](std::size_t first, std::size_t count) {
        double largest = 0;
        for (const YieldedStorey& storey : storeys)
          largest = std::max(largest, std::ranges::max(std::span(storey.peaks).subspan(first, count)));
        return known(largest);
      };
      sum_up({"", "1", lead + "peak drift ratio"}, known(judge_drifts(building, worst, {{}, of_mean}).worst));
      sum_up({"", "m/s2", lead + "peak floor acceleration"}, most(response::acceleration, 6));
      for (const std::size_t axis : {along_x, along_y})
        sum_up({"", "N", lead + "peak base shear along " + axis_name(axis)},
               known(storeys[0].peaks[response::shear + axis]));
    }
    if (worst.sound == 0) return;
    page_.add_drifts(place_, building, worst, limit(), terms_.units);
    if (building.has_hinges())
      page_.add_figure(Part::members, place_, shaken.hinges(),
                       "The hinges that have yielded, each at its worst in any of the cases.");
  }

  CollapseRequest search() const {
    require_records();
    if (!terms_.request.collapse.value_or(false)) throw InputError("no search for collapse was asked for");
    CollapseRequest request{.shaking = terms_.request.shaking, .period = terms_.period};
    request.shaking.tolerance.reset();
    return request;
  }

  void add_collapse() {
    const CollapseRequest request = search();
    if (open_.file.building.is_modal() ||
        !YieldingBuilding(open_.structure, {.damping = open_.file.damping}).can_collapse())
      throw InputError("nothing in the model can collapse, which does not show that the building cannot");
    const CollapseFindings found = collapse_findings(open_, request, terms_.records, Wanted::both, warn_);
    keep(Part::collapse, "collapse", found.findings);
    const BuildingCollapse& searched = searched_.emplace(found.search);
    add_fragility(page_.fragility(terms_.period), page_.label(place_), searched.intensities,
                  searched.fragility, searched.draws, static_cast<int>(place_));
    const Fragility& fit = searched.fragility;
    sum_up(fmt::format("median Sa({:.4g} s) at collapse [g]", terms_.period),
           fit.fit && !fit.extrapolated ? fmt::format("{:.3g}", fit.median())
                                        : fmt::format("{:.3g} or more", fit.least_median));
    sum_up("its dispersion", decimals_text(fit.fit && !fit.extrapolated ? fit.fit->dispersion : NAN, 2));
  }

  RiskRequest hazard() const {
    if (!terms_.request.risk) throw InputError("no hazard curve is given");
    RiskRequest request = *terms_.request.risk;
    request.period = terms_.period;
    return request;
  }

  void keep_risk(const char* key, const std::string& what, const Findings& findings) {
    keep(Part::risk, key, findings);
    sum_up("annual rate of " + what, fmt::format("{:.2e}", number_in(json_[key]["annual_rate"])));
  }

  void add_collapse_risk() {
    const RiskRequest request = hazard();
    if (!searched_) throw InputError("there is no fragility, and so no rate of collapse");
    keep_risk("risk", "collapse",
              building_risk_findings(open_, request, search(), terms_.records, warn_, &*searched_));
  }

  void add_drift_risk() {
    RiskRequest request = hazard();
    request.drift = limit();
    keep_risk("drift_risk", "passing the limit on drift",
              building_risk_findings(open_, request, search(), terms_.records, warn_));
  }

  const OpenBuilding& open_;
  std::size_t place_;
  const Terms& terms_;
  BuildingPage& page_;
  Warn warn_;
  Json json_;
  std::vector<std::string> assumptions_ = building_assumptions(open_.file.building, open_.file.damping);
  std::optional<BuildingCollapse> searched_;
};

/// Refuses a wrong request before any work, where it would otherwise pass for something left out.
Terms terms_of(std::span<const OpenBuilding> buildings, const BuildingReportRequest& request,
               std::shared_ptr<const RecordSet> records, const Warn& warn) {
  const OpenBuilding& first = buildings.front();
  Terms terms{request, nullptr, chosen_period(first, request.period), first.file.building.units};
  ShakingRequest& shaking = terms.request.shaking;
  for (const OpenBuilding& open : buildings) chosen_shaking(open, shaking);
  terms.request.collapse = request.collapse.value_or(request.risk || buildings.size() > 1);
  shaking.tolerance = shaking.tolerance.value_or(usual_tolerance);
  chosen_limit(shaking.drift);
  history_tolerance(shaking);
  for (const std::string& code : request.regularity.provisions)
    find_name("provision", code, regularity_codes());
  if (request.risk) {
    RiskRequest risk = *request.risk;
    risk.drift = shaking.drift.limit;
    validate_building_risk(risk, terms.period);
  }
  if (!records && buildings.size() > 1 && buildings.back().file.records)
    warn(fmt::format("{}: its [records] are not used; both buildings get those of the first file",
                     buildings.back().file.name));
  if (records || first.file.records || request.risk || shaking.pairs)
    terms.records = chosen_records(first, shaking, std::move(records), warn);
  shaking.pairs = false;  // the records are pairs already
  const bool one_way = !terms.records || terms.records->components() == 1;
  if (one_way && !shaking.direction && !shaking.angle && shaking.cases.orientations.empty())
    shaking.cases.orientations = {0, 90};
  return terms;
}

std::vector<std::string> shared_assumptions(const Terms& terms, std::size_t buildings) {
  const double shift = terms.request.shaking.cases.mass_shift;
  std::vector<std::string> said{
      shift > 0
          ? fmt::format(
                "For accidental torsion, every floor's mass moves at once by {:g}% of that floor's size, "
                "each way. The "
                "modes are those of the unmoved masses, and each check has its code's own eccentricity.",
                100 * shift)
          : "The masses stay where the file puts them, so the dynamic results have no accidental torsion.",
      "A drift ratio is the drift of the worse edge, along x or along y, over the storey's height. No result "
      "is "
      "multiplied by a code's factors, and peaks do not occur at one time."};
  if (!terms.records) return said;
  said.emplace_back(
      "The summary gives the drift ratio of the worst storey, and the acceleration of the worst floor.");
  said.emplace_back(
      "Each record counts with its worst case, so a mean is no less than that of any one case.");
  if (terms.records->components() == 1)
    said.emplace_back("A record shakes the building in one direction at a time.");
  if (buildings > 1)
    said.push_back(fmt::format(
        "Both buildings get the same records at the same scale, and intensities are Sa at {:.4g} s for both.",
        terms.period));
  return said;
}

}  // namespace building_report
}  // namespace

Findings write_building_report(std::span<const OpenBuilding> buildings, const BuildingReportRequest& request,
                               std::shared_ptr<const RecordSet> records, const std::filesystem::path& file,
                               const Warn& warn) {
  using namespace building_report;
  std::vector<std::string> names;
  for (const OpenBuilding& open : buildings) names.push_back(open.file.name);
  BuildingPage page(names, file);
  for (const std::string& warning : request.warnings) page.caution(BuildingPage::all, warning);
  const Terms terms = terms_of(buildings, request, std::move(records), [&](const std::string& message) {
    page.caution(BuildingPage::all, message);
    warn(message);
  });
  const SavedAdvice same_from_any_front;
  if (terms.records)
    page.add(Part::records, BuildingPage::all,
             html::table(records_inputs(*terms.records, terms.period), true));
  else
    page.omit(Part::records, BuildingPage::all, "no records are named");
  page.add(Part::assumptions, BuildingPage::all, html::list(shared_assumptions(terms, buildings.size())));
  Json json{{"file", file.string()}, {"period", terms.period}};
  bool safe = true;
  for (std::size_t b = 0; b < buildings.size(); ++b) {
    const Json& own = json["buildings"].emplace_back(Reporter(buildings[b], b, terms, page, warn).report());
    safe = safe && (!request.shaking.drift.limit || own["drift_limit_met"] == true);
  }
  page.write(warn);
  return {json_text(json), page.summary_text(), safe};
}

}  // namespace eccentra
