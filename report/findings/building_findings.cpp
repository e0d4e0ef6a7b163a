#include "report/findings/building_findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/buildings/member_forces.hpp"
#include "engine/buildings/model_choice.hpp"
#include "engine/mechanics/building_modes.hpp"
#include "engine/motions/pairs.hpp"
#include "io/buildings/building_tables.hpp"
#include "io/provisions/provision_table.hpp"
#include "records/signal/oscillator.hpp"
#include "report/buildings/envelope_output.hpp"
#include "report/buildings/equipment_output.hpp"
#include "report/buildings/frame_output.hpp"
#include "report/buildings/yielding_output.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace building_findings {

std::size_t mode_count(std::optional<int> count, int usual) {
  if (count && *count < 1) throw InputError(mention::option("modes"), "must be 1 or more");
  return static_cast<std::size_t>(count.value_or(usual));
}

std::vector<Provision> chosen_provisions(const ModalRequest& request) {
  std::vector<Provision> known =
      read_provisions({request.provision_files.begin(), request.provision_files.end()});
  if (request.provisions.empty()) return known;
  std::vector<Provision> chosen;
  chosen.reserve(request.provisions.size());
  for (const std::string& name : request.provisions) chosen.push_back(find_provision(known, name));
  return chosen;
}

/// Each mode's pseudo-acceleration, and where it came from.
std::pair<std::vector<double>, std::string> chosen_spectrum(const BuildingFile& file,
                                                            const RecordSet* records,
                                                            const std::vector<NaturalMode>& modes) {
  try {
    if (records == nullptr && file.spectrum)
      return {modal_accelerations(*file.spectrum, modes), "the tabulated spectrum"};
    if (records == nullptr)
      throw InputError(
          "it has no spectrum; add [spectrum] with period, acceleration and units, or name a record");
    const std::vector<RecordInfo>& index = records->index();
    return {modal_accelerations(*records, modes, file.damping),
            index.size() == 1 ? "the spectrum of " + index.front().name
                              : fmt::format("the mean spectrum of {} records", index.size())};
  } catch (const InputError& error) {
    throw InputError(file.name, error.what());
  }
}

/// @param angle  Unless the request has orientations.
Shaking with_cases(const OpenBuilding& open, double angle, const CaseRequest& request) {
  if (!(request.mass_shift >= 0 && request.mass_shift <= 0.25))
    throw InputError(
        mention::option("mass_shift"),
        "must be a share of each floor's size, from 0 to 0.25: for 5%, write 0.05. It is taken both ways");
  const std::vector<double>& angles = request.orientations;
  for (const double one : angles)
    if (!(std::abs(one) <= 360) || std::ranges::count(angles, one) > 1)
      throw InputError(mention::option("orientations"),
                       "must be different angles in degrees, from -360 to 360, such as 0 and 90");
  at_place(open.file.name, [&] { with_shifted_masses(open.structure, {request.mass_shift, 0}); });
  return {angles.empty() ? angle : angles.front(), open.file.damping, request.mass_shift, angles};
}

void require_elements(const OpenBuilding& open) {
  if (count_elements(open.file.building) == 0)
    throw InputError(mention::option("members"),
                     "gives the forces in the elements, but this building has none");
}

bool is_within(const Building& building, const SuiteEnvelope& found, const DriftLimit& limit) {
  return !limit.ratio || judge_drifts(building, found.worst, limit).judgement == Judgement::met;
}

/// By each rule.
std::vector<SuiteEnvelope> spectrum_envelopes(const OpenBuilding& open, const Shaking& shaking,
                                              const RecordSet* records, bool members) {
  const std::vector<LoadCase> cases = load_cases(shaking, 1);
  std::vector<std::vector<YieldedSuite>> suites(modal_rules.size());
  const auto analyse = [&](const Structure& structure, const Shaking& own,
                           const RecordHardware& /*hardware*/) {
    const ModalResponse response = modal_response(ResponseGauge(structure));
    const SpectrumAnalysis analysis = analyse_spectrum(
        response, chosen_spectrum(open.file, records, response.modes).first, own.angle, own.damping);
    for (const ModalRule rule : modal_rules)
      suites[static_cast<std::size_t>(rule)].push_back(
          as_suite(analysis, rule, structure, response, members));
  };
  for_each_case(open.structure, cases, shaking.damping, {}, analyse);
  std::vector<SuiteEnvelope> envelopes;
  envelopes.reserve(suites.size());
  for (std::vector<YieldedSuite>& own : suites)
    envelopes.push_back(suite_envelope(open.file.building, cases, std::move(own)));
  return envelopes;
}

}  // namespace building_findings
}  // namespace

std::size_t axis_named(const std::string& direction) {
  return find_name("direction", direction, {"x", "y"}) == 0 ? along_x : along_y;
}

bool has_forces_along(const std::vector<FloorLoad>& loads, std::size_t axis) {
  return std::ranges::any_of(loads, [&](const FloorLoad& load) { return load.force[axis] != 0; });
}

Warn keeping(std::vector<std::string>& kept, Warn warn) {
  return [&kept, warn = std::move(warn)](const std::string& message) { warn(kept.emplace_back(message)); };
}

OpenBuilding open_building(BuildingFile file, const std::optional<std::string>& model,
                           std::optional<double> damping, const Warn& warn) {
  if (damping) validate_damping(*damping);
  file.damping = damping.value_or(file.damping);
  if (model) file.building.slopes = parse_slope_model(*model);
  if (file.building.has_hinged_walls()) {
    if ((model || file.model_chosen) && file.building.slopes != SlopeModel::independent)
      throw InputError(
          file.name,
          fmt::format(
              R"(a wall with a moment_strength slopes on its own, so the model cannot be {}; write model = "frame", or none)",
              name_of(file.building.slopes)));
    file.building.slopes = SlopeModel::independent;
  }
  const std::string name = file.name;
  std::string place = name;
  try {
    Structure structure(file.building);
    if (const auto slip = period_slip(structure); slip && !file.slipped) warn(name + ": " + *slip);
    if (!model && !file.model_chosen)
      if (const auto caution = slope_model_caution(structure)) warn(name + ": " + *caution);
    if (file.building.p_delta && (file.building.soil || !StoreySprings(structure).stands(1.001))) {
      if (!file.p_delta_place.empty()) place = file.p_delta_place;
      const YieldingBuilding refused(structure, {.damping = file.damping});  // which names the storey
    }
    return {std::move(file), std::move(structure)};
  } catch (const InputError& error) {
    throw InputError(place, error.what());
  }
}

OpenBuilding open_building(const std::function<BuildingFile(const Warn&)>& read,
                           const std::optional<std::string>& model, std::optional<double> damping,
                           const Warn& warn) {
  std::vector<std::string> warnings;
  const Warn keep = keeping(warnings, warn);
  OpenBuilding open = open_building(read(keep), model, damping, keep);
  open.warnings = std::move(warnings);
  return open;
}

void require_hinges(const OpenBuilding& open) {
  if (open.file.building.has_hinges()) return;
  throw InputError(
      open.file.name,
      "it has no hinges to draw; give a frame beam_strength and column_strength, or a wall moment_strength");
}

void warn_if_not_elastic(const OpenBuilding& open, const Warn& warn, bool damped) {
  const Building& building = open.file.building;
  std::vector<std::string> left_out;
  if (building.yields()) left_out.emplace_back("strengths");
  if (building.p_delta) left_out.emplace_back("P-delta");
  if (building.rayleigh && !(damped && building.is_equipped())) left_out.emplace_back("Rayleigh damping");
  if (damped && building.has_nonlinear_dampers()) left_out.emplace_back("nonlinear dampers");
  if (!damped && building.soil) left_out.emplace_back("soil");
  if (!left_out.empty())
    warn(fmt::format("{}: this analysis is elastic, and leaves out the file's {}", open.file.name,
                     fmt::join(left_out, " and ")));
}

Findings modes_findings(const OpenBuilding& open, const std::vector<NaturalMode>& modes,
                        std::optional<int> count, Wanted wanted) {
  const std::size_t listed = building_findings::mode_count(count, 12);
  const Building& building = open.structure.building();
  std::vector<ComplexMode> damped;
  if (building.is_equipped())
    damped = at_place(open.file.name,
                      [&] { return building_modes(building, open.structure.assembly(), open.file.damping); });
  return written(
      wanted, [&] { return modes_json(open.structure, modes, damped); },
      [&] {
        return modes_text(open.file.name, open.structure, modes, listed) +
               (damped.empty() ? "" : complex_modes_text(building, damped, listed));
      });
}

Figure modes_exhibit(const OpenBuilding& open, const std::vector<NaturalMode>& modes,
                     std::optional<int> count) {
  constexpr std::size_t most_drawn = 39;
  return modes_figure(open.structure, modes, std::min(building_findings::mode_count(count, 7), most_drawn));
}

Findings static_findings(const OpenBuilding& open, Wanted wanted) {
  const std::vector<FloorLoad>& loads = open.file.required_loads();
  const ResponseGauge gauge(open.structure);
  const Displacements displacements = open.structure.solve(loads);
  const std::vector<StoreyResponse> storeys = gauge.measure(displacements, loads);
  const BuildingForces members = open.structure.member_forces(displacements);
  return written(
      wanted, [&] { return static_json(gauge, storeys, members); },
      [&] { return static_text(open.file.name, open.file.building, storeys, members); });
}

Findings eccentricity_findings(const OpenBuilding& open, Wanted wanted, const Warn& warn) {
  const std::vector<FloorLoad>& loads = open.file.required_loads();
  std::vector<Eccentricities> directions;
  for (const std::size_t axis : {along_x, along_y})
    if (has_forces_along(loads, axis))
      directions.push_back(static_eccentricities(open.structure, loads, axis));
  if (directions.empty())
    throw InputError(open.file.name,
                     "its loads have no force, and so no eccentricity; give some under x or y");
  if (std::ranges::any_of(loads, [](const FloorLoad& load) { return load.torque != 0; }))
    warn(
        "the torques under [loads] are left out: eccentricities are those of the forces at the mass centres");
  return written(
      wanted, [&] { return eccentricity_json(open.file.building, directions); },
      [&] { return eccentricity_text(open.file.name, open.file.building, directions); });
}

DriftLimit chosen_limit(const DriftRequest& request) {
  if (request.limit && !(*request.limit >= 1e-5 && *request.limit <= 0.2))
    throw InputError(mention::option("drift_limit"),
                     "must be a share of the storey's height, from 1e-5 to 0.2: for 2%, write 0.02");
  if (request.of && !request.limit)
    throw InputError(mention::option("drift_of"),
                     "says what a limit holds for; add " + mention::option("drift_limit"));
  return {request.limit, find_name("drift_of", request.of.value_or("largest"), {"largest", "mean"}) == 1};
}

double chosen_period(const OpenBuilding& open, std::optional<double> period) {
  if (period && !(*period >= 0.01 && *period <= 20))
    throw InputError(mention::option("period"), "must be in seconds, from 0.01 to 20");
  return period ? *period : open.structure.modes().front().period();
}

Findings modal_findings(const OpenBuilding& open, const ModalRequest& request,
                        std::shared_ptr<const RecordSet> records, Wanted wanted, const Warn& warn,
                        std::string* members_text) {
  using namespace building_findings;
  const std::vector<Provision> provisions = chosen_provisions(request);
  const BuildingFile& file = open.file;
  if (file.building.is_equipped())
    throw InputError(file.name,
                     fmt::format("a spectrum analysis needs modes that move apart and are damped alike, but "
                                 "its {} couple them and damp each in its own way; use {} under records",
                                 equipment_words(file.building), mention::command("building history")));
  const std::size_t axis = axis_named(request.direction);
  const ModalRule rule = parse_modal_rule(request.rule);
  const double angle = axis == along_x ? 0 : 90;
  const Shaking shaking = with_cases(open, angle, request.cases);
  const DriftLimit limit = chosen_limit(request.drift);
  if (request.members) require_elements(open);
  if (!records && !file.spectrum) records = file.open_own_records(warn);
  const ResponseGauge gauge(open.structure);
  const ModalResponse response = modal_response(gauge);
  const auto spectrum = chosen_spectrum(file, records.get(), response.modes);
  const SpectrumAnalysis analysis = analyse_spectrum(response, spectrum.first, angle, file.damping);

  const bool own_loads = file.loads && shears_every_storey(file.building, *file.loads, axis);
  if (file.loads && !own_loads)
    warn(
        fmt::format("{}: [loads] does not shear every storey along {} in one sense, so the static torques "
                    "are of loads in proportion to mass times height",
                    file.name, axis_name(axis)));
  const StaticTorques torques = static_torques(
      gauge, own_loads ? *file.loads : triangular_loads(file.building, axis, 1), axis,
      analysis.by(rule).front()[response::shear + axis], response.principal(axis).period(), provisions);
  if (torques.provisions.empty())
    warn(open.structure.has_statics()
             ? "no provision is shown: each needs an expression for the flexible edge, and a plan for every "
               "storey"
             : "no provision is shown: static torques need all the building's modes");
  const SpectrumFindings findings{file.building,
                                  response.modes,
                                  analysis,
                                  torques,
                                  rule,
                                  spectrum.second,
                                  framework_of(open.structure),
                                  shaking,
                                  spectrum_envelopes(open, shaking, records.get(), request.members),
                                  limit};
  Findings found = written(
      wanted, [&] { return building_spectrum_json(findings); },
      [&] { return building_spectrum_text(file.name, findings, !request.provisions.empty()); });
  if (wanted != Wanted::json)
    (members_text != nullptr ? *members_text : found.text) += spectrum_members_text(findings);
  found.safe = is_within(file.building, findings.by(rule), limit);
  return found;
}

double history_tolerance(const ShakingRequest& request) {
  const double tolerance = request.tolerance.value_or(usual_history_tolerance);
  if (!(tolerance >= 1e-5 && tolerance <= 0.1))
    throw InputError(mention::option("tolerance"), "must be from 1e-5 to 0.1: for 1%, write 0.01");
  return tolerance;
}

Shaking chosen_shaking(const OpenBuilding& open, const ShakingRequest& request) {
  if (request.direction && request.angle)
    throw InputError(fmt::format("give either {} or {}, but not both", mention::option("direction"),
                                 mention::option("angle")));
  if (!request.cases.orientations.empty() && (request.direction || request.angle))
    throw InputError(mention::option("orientations"),
                     fmt::format("lists every direction of the shaking, so leave out {}",
                                 mention::option(request.angle ? "angle" : "direction")));
  const double angle =
      request.angle.value_or(axis_named(request.direction.value_or("y")) == along_x ? 0 : 90);
  if (!(std::abs(angle) <= 360))
    throw InputError(mention::option("angle"), "must be in degrees, from -360 to 360");
  return building_findings::with_cases(open, angle, request.cases);
}

std::shared_ptr<const RecordSet> chosen_records(const OpenBuilding& open, const ShakingRequest& request,
                                                std::shared_ptr<const RecordSet> records, const Warn& warn) {
  if (!records) records = open.file.open_own_records(warn);
  if (!records)
    throw InputError(open.file.name, "no records are named; give files, folders or " +
                                         mention::option("suite") + ", or add [records]");
  return request.pairs ? pair_records(records, warn) : records;
}

ShakenBuilding::ShakenBuilding(const OpenBuilding& open, const ShakingRequest& request,
                               std::shared_ptr<const RecordSet> records, const Warn& warn)
    : open_(open),
      shaking_(chosen_shaking(open, request)),
      records_(chosen_records(open, request, std::move(records), warn)),
      cases_(load_cases(shaking_, records_->components())),
      limit_(chosen_limit(request.drift)),
      members_(request.members),
      tolerance_(history_tolerance(request)),
      hardware_(request.hardware),
      warn_(warn) {
  if (members_) building_findings::require_elements(open);
  if ((members_ && open.file.building.has_frames()) || !open.file.building.is_modal()) {
    yielding_.emplace(open.structure, shaking_);
    return;
  }
  if (request.tolerance)
    throw InputError(
        mention::option("tolerance"),
        "is for a building that yields or has P-delta; this one is elastic, and is solved to 1e-4");
  linear_.emplace(open.structure, shaking_, *records_, members_);
}

template <class Linear, class Yielding>
void ShakenBuilding::for_each_building(const Linear& linear, const Yielding& yielding) const {
  bool first = true;
  const auto visit = [&](const Structure& structure, const Shaking& shaking, const RecordHardware& hardware) {
    if (std::exchange(first, false))
      yielding_ ? yielding(*yielding_, hardware) : linear(linear_.value(), hardware);
    else if (yielding_)
      yielding(YieldingBuilding(structure, shaking), hardware);
    else
      linear(LinearBuilding(structure, shaking, *records_, members_), hardware);
  };
  for_each_case(open_.structure, cases_, shaking_.damping, hardware_, visit);
}

const SuiteEnvelope& ShakenBuilding::envelope() const {
  if (envelope_) return *envelope_;
  std::vector<YieldedSuite> suites;
  for_each_building(
      [&](const LinearBuilding& building, const RecordHardware& hardware) {
        suites.push_back(as_suite(building.peaks(hardware)));
      },
      [&](const YieldingBuilding& building, const RecordHardware& hardware) {
        suites.push_back(yielded_suite(building, *records_, tolerance_, hardware, members_));
      });
  const SuiteEnvelope& found =
      envelope_.emplace(suite_envelope(open_.file.building, cases_, std::move(suites)));
  for (const std::string& caution : yielded_cautions(*records_, found.worst)) warn_(caution);
  return found;
}

Figure ShakenBuilding::hinges() const {
  require_hinges(open_);
  const YieldedSuite& found = envelope().worst;
  if (found.sound == 0)
    throw InputError(open_.file.name, "it stands under none of the records, so its hinges have no peaks; " +
                                          mention::command("building collapse") + " draws those at collapse");
  return frames_figure(yielding_.value(), mean_rotations(yielding_.value(), found),
                       found.records.size() == 1 ? "peaks under " + records_->index().front().name
                                                 : fmt::format("mean peaks under {} of {} records",
                                                               found.sound, found.records.size()));
}

Findings ShakenBuilding::peaks(Wanted wanted, bool with_members) const {
  const BuildingFile& file = open_.file;
  const SuiteEnvelope& found = envelope();
  Findings findings = written(
      wanted,
      [&] {
        Json json = yielding_ ? yielded_json(*yielding_, *records_, found.worst)
                              : suite_json(file.building, *records_, shaking_, as_peaks(found.worst));
        add_envelope_json(json, file.building, found, limit_);
        return json_text(json);
      },
      [&] {
        return (yielding_
                    ? yielded_text(file.name, *yielding_, *records_, found.worst)
                    : suite_text(file.name, file.building, *records_, shaking_, as_peaks(found.worst))) +
               (with_members ? members_text() : "") + envelope_text(file.building, found, limit_);
      });
  findings.safe = building_findings::is_within(file.building, found, limit_);
  return findings;
}

std::string ShakenBuilding::members_text() const {
  if (!members_) return "";
  return element_forces_text(open_.file.building, envelope()) +
         (yielding_ ? yielded_members_text(*yielding_, envelope().worst) : "");
}

std::size_t ShakenBuilding::chosen_storey(std::optional<int> number) const {
  const auto storeys = static_cast<int>(open_.structure.storeys());
  const int storey = number.value_or(storeys);
  if (storey < 1 || storey > storeys)
    throw InputError(mention::option("storey"),
                     fmt::format("there is no storey {}; choose one from 1 to {}", storey, storeys));
  return static_cast<std::size_t>(storey) - 1;
}

std::size_t ShakenBuilding::series_storey(std::optional<int> number, const std::string& asked) const {
  const std::size_t storey = chosen_storey(number);
  if (cases_.size() > 1)
    throw InputError(fmt::format("{} is for one case, but there are {}; leave out {} and {}", asked,
                                 cases_.size(), mention::option("mass_shift"),
                                 mention::option("orientations")));
  if (records_->index().size() > 1)
    throw InputError(
        fmt::format("{} is for one record, but there are {}; name one", asked, records_->index().size()));
  return storey;
}

const YieldedSeries& ShakenBuilding::follow(std::size_t storey) const {
  if (followed_ && followed_->storey == storey) return *followed_;
  const YieldedSeries& series =
      followed_.emplace(yielded_series(yielding_.value(), storey, *records_, tolerance_));
  if (series.outcome == Outcome::collapsed)
    warn_("the building collapses, and its histories go no further than that");
  if (series.outcome == Outcome::unconverged)
    warn_("the analysis does not converge, so do not trust its histories");
  return series;
}

Figure ShakenBuilding::loops(std::size_t storey) const {
  if (!yielding_ || yielding_->members().empty())
    throw InputError(open_.file.name,
                     "nothing in it can yield, so it has no loops to plot; give its springs strength = <N>");
  return loops_figure(*yielding_, follow(storey));
}

void ShakenBuilding::write_series(std::size_t storey, const TextSink& sink) const {
  if (yielding_) return export_columns(yielded_columns(*yielding_, follow(storey)), sink);
  export_columns(series_columns(linear_.value().series(storey, 0), records_->index().front().dt), sink);
}

void ShakenBuilding::write_floor_spectra(std::optional<int> number, const FloorOscillators& request,
                                         const TextSink& sink) const {
  const std::size_t storey = chosen_storey(number);
  const Oscillators oscillators{request.periods.empty() ? usual_floor_periods() : request.periods,
                                request.damping};
  at_place(mention::option("floor_damping"), [&] { validate_damping(request.damping); });
  for (const double period : oscillators.periods)
    if (!(period >= 0.01 && period <= 20))
      throw InputError(mention::option("periods"),
                       fmt::format("has {:g}; a floor spectrum's must be from 0.01 to 20 s", period));
  std::vector<FloorSpectra> spectra(records_->index().size());
  const auto envelop = [&](const auto& spectra_under) {
    for_each_record(spectra.size(), hardware_, [&](std::size_t r) {
      FloorSpectra own = spectra_under(r);
      for (std::size_t place = 0; place < spectra[r].size(); ++place)
        for (std::size_t p = 0; p < spectra[r][place].size(); ++p)
          if (const double before = spectra[r][place][p]; std::isnan(before) || before > own[place][p])
            own[place][p] = before;
      spectra[r] = std::move(own);
    });
  };
  for_each_building(
      [&](const LinearBuilding& building, const RecordHardware& /*hardware*/) {
        envelop([&](std::size_t r) { return floor_spectra(building, storey, *records_, r, oscillators); });
      },
      [&](const YieldingBuilding& building, const RecordHardware& /*hardware*/) {
        const SolverSettings settings = yielding_settings(building, *records_, tolerance_);
        envelop([&](std::size_t r) {
          return floor_spectra(building, storey, records_->load_components(r), settings, oscillators);
        });
      });
  export_floor_spectra(*records_, oscillators.periods, spectra, sink);
  if (std::ranges::any_of(spectra, [](const FloorSpectra& own) { return std::isnan(own[0][0]); }))
    warn_("the building does not stand under every record, so some floor spectra are empty");
}

}  // namespace eccentra
