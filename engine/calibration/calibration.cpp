#include "engine/calibration/calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "support/mention.hpp"
#include "support/split_mix.hpp"

namespace eccentra {

std::vector<std::vector<std::size_t>> deal_folds(const std::vector<RecordInfo>& records,
                                                 const Selection& selection,
                                                 const BootstrapSettings& settings, std::size_t folds) {
  if (folds == 1)
    throw InputError(mention::option("folds"), "must be 2 or more, or 0 to leave no earthquake out");
  const Recordings units = drawn_units(records, selection, settings);
  if (folds == 0 || units.count < 2) return {};
  std::vector<std::vector<std::size_t>> members(units.count);
  for (const std::size_t record : selection.records) members[units.of_record[record]].push_back(record);
  std::ranges::sort(members, std::greater(), [&](const std::vector<std::size_t>& unit) {
    return std::pair(unit.size(), split_mix_at(settings.seed, unit.front()));
  });
  std::vector<std::vector<std::size_t>> dealt(std::min(folds, units.count));
  for (const std::vector<std::size_t>& unit : members) {
    std::vector<std::size_t>& least = *std::ranges::min_element(dealt, {}, std::ranges::size);
    least.insert(least.end(), unit.begin(), unit.end());
  }
  for (std::vector<std::size_t>& fold : dealt) std::ranges::sort(fold);
  return dealt;
}

std::vector<std::string> fold_names(const std::vector<RecordInfo>& records,
                                    const std::vector<std::size_t>& fold, bool by_earthquake) {
  std::vector<std::string> names;
  for (const std::size_t position : fold) {
    const RecordInfo& record = records[position];
    const std::string& name =
        by_earthquake && !record.metadata.event.empty() ? record.metadata.event : record.group;
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

void refuse_range(const Calibration& calibration, const std::string& cause) {
  const RuleTrial& best = calibration.best;
  const bool collapse = calibration.measure == DesignMeasure::collapse_intensity;
  const std::string worst = fmt::format(
      "its worst {} {} {:.4g}, where {:g} is allowed", collapse ? "loss of collapse intensity" : "ratio",
      calibration.settings.across_interval ? "may be" : "is", best.worst, calibration.limit);
  throw InputError(fmt::format(
      "no rule in the range was found to be safe. The best is {}, which does not pass at {} of {} points: "
      "{}. {}Widen the ranges{}, or try another formula",
      values_text(calibration.settings.free, best.values), best.unsafe_points, best.points, worst,
      cause.empty() ? "" : cause + ". ",
      calibration.measure == DesignMeasure::displacement ? ""
                                                         : ", allow more with " + mention::option("allow")));
}

void require_interval(const CalibrationSettings& settings, const std::optional<Resampling>& resampling) {
  if (settings.across_interval && !resampling)
    throw InputError(mention::toggle("across_interval") +
                     " needs an interval, and so resamples and two recordings or more");
}

}  // namespace eccentra
