#include "engine/design/margin.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "engine/motions/spectral_displacement.hpp"
#include "support/interrupt.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

/// The stored spectral displacements [m] of one damping and period, and the set's.
struct SliceSpectra {
  std::vector<double> own;  ///< By position in the header.
  double period = 0;        ///< T [s]
  double set = 0;           ///< Pseudo-acceleration [m/s^2] at T.
};

double frequency_square(double period) { return std::pow(2 * std::numbers::pi / period, 2); }

/// T [s], for a building whose own period is given.
double code_period(const MarginRequest& request, double period) {
  return request.code_period.value_or(std::max(period, p695_shortest_period));
}

/// Finds the intensity of the selected records as a set.
class SetSpectra {
 public:
  SetSpectra(const CollapseReader& reader, const CollapseStudy& study, const MarginRequest& request,
             const LoadRecord& load_record)
      : reader_(reader), weights_(study.draws.weights), request_(request), load_record_(load_record) {}

  /// Whether stored spectra have stood for others.
  bool approximate() const { return approximate_; }

  SliceSpectra at(std::size_t building, double damping, double period) {
    const ResultsHeader& header = reader_.results().header();
    const std::size_t slice = reader_.system(building) / header.grid.slice_size();
    SliceSpectra found{std::vector<double>(header.records.size()), code_period(request_, period)};
    for (const std::size_t r : reader_.selection().records)
      found.own[r] =
          usable_spectral_displacement(reader_.results().spectral_displacement(r)[slice], header.records[r]);
    const bool stored_serve = reader_.family().about().components == 1 && found.period == period &&
                              Interval{p695_damping, p695_damping}.contains(damping);
    if (stored_serve || request_.stored_spectra) {
      approximate_ = approximate_ || !stored_serve;
      found.period = period;
      found.set = frequency_square(period) * geometric_mean(found.own);
    } else {
      found.set = frequency_square(found.period) * geometric_mean(computed(found.period));
    }
    return found;
  }

 private:
  double geometric_mean(const std::vector<double>& of_records) const {
    LogSums sums;
    for (const std::size_t r : reader_.selection().records) sums.add(std::log(of_records[r]), weights_[r]);
    return std::exp(sums.first / sums.weight);
  }

  Components load(std::size_t record) const {
    try {
      if (!load_record_) throw InputError("no records were given");
      return load_record_(record);
    } catch (const InputError& error) {
      throw InputError(fmt::format(
          "FEMA P695's margin needs spectra that the results lack, and their records cannot be read again. "
          "If they have moved, give the campaign with {}, or else accept a rough margin with {}\n{}",
          mention::option("campaign"), mention::toggle("stored_spectra"), error.what()));
    }
  }

  /// The geometric mean of each record's components.
  const std::vector<double>& computed(double period) {
    const ResultsHeader& header = reader_.results().header();
    const auto [place, fresh] = computed_.try_emplace(period, header.records.size());
    if (!fresh) return place->second;
    const SolverSettings settings{.interpolation = header.solver.interpolation};
    for (const std::size_t r : reader_.selection().records) {
      check_interrupt();
      place->second[r] = usable_spectral_displacement(
          mean_spectral_displacement(load(r), 2 * std::numbers::pi / period, p695_damping, settings),
          header.records[r]);
    }
    return place->second;
  }

  const CollapseReader& reader_;
  const std::vector<double>& weights_;
  const MarginRequest& request_;
  const LoadRecord& load_record_;
  std::map<double, std::vector<double>> computed_;
  bool approximate_ = false;
};

ArchetypeMargin archetype_margin(const Margins& margins, const BuildingFragility& building,
                                 std::vector<CollapseIntensity> intensities, const SliceSpectra& spectra,
                                 const RecordDraws& draws) {
  const MarginRequest& request = margins.request;
  const double period = building.point[1];
  const double pushed =
      building.archetype.ductility * yield_displacement_factor(period, code_period(request, period));
  ArchetypeMargin found{spectra.period, spectra.set / gravity, margins.category.intensity(spectra.period),
                        request.ductility.value_or(std::max(pushed, 1.0))};
  const double mce_reduction =
      request.mce_reduction ? *request.mce_reduction : found.mce_intensity / request.yield_strength.value();
  // A record collapses the building at R u_y / S_d times its size, and the whole set is scaled with it.
  for (CollapseIntensity& one : intensities)
    one.value *= margins.pair_factor * spectra.set /
                 (frequency_square(period) * spectra.own[one.record] * mce_reduction);
  found.margin = fit_fragility(intensities, draws).estimate;
  found.shape_factor =
      spectral_shape_factor(margins.category, found.period, found.ductility, request.near_field);
  found.uncertainty = total_uncertainty(margins.ratings, found.ductility);
  found.acceptable_for_group = acceptable_margin(found.uncertainty, p695_group_probability);
  found.acceptable = acceptable_margin(found.uncertainty, p695_archetype_probability);
  found.judgement = judge_at_least(found.margin.firm_median(), found.acceptable / found.shape_factor);
  return found;
}

void judge_group(Margins& margins) {
  const auto count = static_cast<double>(margins.archetypes.size());
  double most = 0;
  for (const ArchetypeMargin& one : margins.archetypes) {
    margins.mean_adjusted += one.adjusted() / count;
    margins.least_mean_adjusted += one.shape_factor * one.margin.firm_median().from / count;
    most += one.shape_factor * one.margin.firm_median().to / count;
    margins.mean_acceptable += one.acceptable_for_group / count;
  }
  margins.group = judge_at_least({margins.least_mean_adjusted, most}, margins.mean_acceptable);
  margins.overall = margins.group;
  for (const ArchetypeMargin& one : margins.archetypes)
    if (margins.overall != Judgement::not_met && one.judgement != Judgement::met)
      margins.overall = one.judgement;
}

std::vector<std::string> margin_cautions(const Margins& margins, const CollapseStudy& study,
                                         bool approximate) {
  std::vector<std::string> cautions;
  if (!study.measures.same_under_every_record)
    cautions.emplace_back(
        "The margin is not that of one building, since each record sets its own strength along the width. "
        "Run the campaign with the axis cross_strength, which fixes that strength over the one along the "
        "depth.");
  if (approximate)
    cautions.emplace_back(
        "The set's intensity is from the stored spectra: of first components, at the building's own period "
        "and damping. P695's is of all components at 5% damping, and the margin is wrong by their ratio.");
  const auto has_turned = [&](double angle) {
    return std::ranges::any_of(study.angles, [&](double other) {
      return std::abs(std::abs(std::remainder(other - angle, 180)) - 90) < 1e-6;
    });
  };
  if (margins.pair_factor > 1 && !std::ranges::all_of(study.angles, has_turned))
    cautions.emplace_back("P695 applies each pair twice, turned by 90 degrees; run with angle = [0, 90].");
  if (std::ranges::any_of(margins.archetypes, [](const auto& one) { return std::isinf(one.ductility); }))
    cautions.emplace_back(
        "Some buildings never lose a fifth of their strength, so they get the largest spectral shape factor. "
        "If they would fail sooner, give --ductility.");
  if (std::ranges::any_of(margins.archetypes, [](const auto& one) { return std::isnan(one.ductility); }))
    cautions.emplace_back(
        "The pushover of some buildings found no equilibrium, so their margin is unknown; give --ductility.");
  const std::vector<double>& periods = study.buildings.periods();
  if (!margins.request.ductility && periods.front() < code_period(margins.request, periods.front()))
    cautions.emplace_back(
        "Where a building's period T1 is under the code's T, mu_T is multiplied by (T1/T)^2. That is P695's "
        "eq 6-7 from memory; check it there.");
  if (margins.request.yield_strength && study.buildings.periods().size() > 1)
    cautions.emplace_back(
        "The buildings of every period have the same yield strength; --mce-reduction makes it follow S_MT.");
  return cautions;
}

}  // namespace

void validate(const MarginRequest& request) {
  if (!request.category || request.ratings.empty() || (!request.yield_strength && !request.mce_reduction))
    throw InputError(
        fmt::format("FEMA P695's margin needs a seismic design category ({}), three quality ratings ({}), "
                    "and a strength ({} or {})",
                    mention::option("sdc"), mention::option("ratings"), mention::option("yield_strength"),
                    mention::option("mce_reduction")));
  find_design_category(*request.category);
  if (request.ratings.size() != 3)
    throw InputError(fmt::format(
        "{} has {}; give three, for the design rules, the test data and the model, each from A to D",
        mention::option("ratings"), request.ratings.size()));
  for (const std::string& rating : request.ratings) rating_uncertainty(rating);
  if (request.yield_strength && request.mce_reduction)
    throw InputError(fmt::format("{} and {} both set the strength; give one",
                                 mention::option("yield_strength"), mention::option("mce_reduction")));
  if (request.code_period && request.stored_spectra)
    throw InputError(fmt::format("the stored spectra are at each building's own period; leave out {} or {}",
                                 mention::option("code_period"), mention::toggle("stored_spectra")));
  const auto require = [](const std::string& name, std::optional<double> value, double from, double to,
                          const char* rest) {
    if (value && !(*value >= from && *value <= to))
      throw InputError(fmt::format("{} is {:g}; it must be {}", name, *value, rest));
  };
  require(mention::option("yield_strength"), request.yield_strength, 1e-3, 5,
          "from 0.001 to 5, as a share of the weight: for 15%, write 0.15");
  require(mention::option("mce_reduction"), request.mce_reduction, 0.01, 1000, "from 0.01 to 1000");
  require(mention::option("ductility"), request.ductility, 1, HUGE_VAL, "1 or more");
  require(mention::option("code_period"), request.code_period, p695_shortest_period, 20, "from 0.25 to 20 s");
}

Margins judge_margins(const CollapseReader& reader, const CollapseStudy& study, const MarginRequest& request,
                      const LoadRecord& load_record) {
  validate(request);
  Margins margins{request, find_design_category(request.category.value())};
  std::ranges::transform(request.ratings, margins.ratings.begin(), rating_uncertainty);
  if (reader.family().about().components > 1) margins.pair_factor = p695_pair_factor;
  SetSpectra set(reader, study, request, load_record);
  in_batches(reader, [&](std::size_t first, std::size_t count) {
    const std::vector<double>& point = study.fragilities[first].point;
    const SliceSpectra spectra = set.at(first, point[0], point[1]);
    const auto intensities = reader.intensities(study.measures.own, first, count);
    for (std::size_t b = 0; b < count; ++b)
      margins.archetypes.push_back(
          archetype_margin(margins, study.fragilities[first + b], intensities[b], spectra, study.draws));
  });
  judge_group(margins);
  margins.coverage = study.coverage;
  for (const ArchetypeMargin& one : margins.archetypes)
    margins.coverage.buildings.settle(one.judgement == Judgement::not_met, one.judgement == Judgement::met);
  margins.cautions = margin_cautions(margins, study, set.approximate());
  return margins;
}

}  // namespace eccentra
