#include "records/scaling.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "records/options.hpp"
#include "records/remarks.hpp"

namespace eccentra {
namespace {
namespace scaling {

struct Factor {
  double value = 1;
  std::string aim;
};

using Factors = std::map<std::size_t, Factor>;

class ScaledRecords final : public RecordSet {
 public:
  ScaledRecords(std::shared_ptr<const RecordSet> records, Factors factors)
      : records_(std::move(records)), factors_(std::move(factors)), index_(records_->index()) {
    for (const auto& [position, factor] : factors_) index_[position] = describe(*load(position));
  }

  const std::vector<RecordInfo>& index() const override { return index_; }
  std::shared_ptr<const Record> load(std::size_t position) const override {
    const auto factor = factors_.find(position);
    if (factor == factors_.end()) return records_->load(position);
    auto record = std::make_shared<Record>(*records_->load(position));
    scale_record(*record, factor->second.value, factor->second.aim);
    return record;
  }

 private:
  std::shared_ptr<const RecordSet> records_;
  Factors factors_;
  std::vector<RecordInfo> index_;
};

/// @param measured  The components that decide it.
Factor joint_factor(const RecordSet& records, const std::vector<std::size_t>& measured,
                    const Processing& processing) {
  double least = HUGE_VAL;
  double logarithms = 0;
  for (const std::size_t position : measured) {
    const double own = at_place(records.index()[position].name,
                                [&] { return factor_to_target(*records.load(position), processing); });
    least = std::min(least, own);
    logarithms += std::log(own);
  }
  if (measured.size() == 1) return {least, " to " + target_text(processing)};
  if (processing.scale_pair == PairScaling::larger)
    return {least, " to the pair's larger " + target_text(processing)};
  return {std::exp(logarithms / static_cast<double>(measured.size())),
          " to the pair's geometric mean " + target_text(processing)};
}

}  // namespace scaling
}  // namespace

std::shared_ptr<const RecordSet> scale_recordings(std::shared_ptr<const RecordSet> records,
                                                  const std::vector<ScalingRequest>& requests,
                                                  const Warn& warn) {
  using namespace scaling;
  const std::vector<RecordInfo>& index = records->index();
  Factors factors;
  std::vector<bool> horizontal;
  for (const ScalingRequest& request : requests) {
    if (request.peer_factor) factors[horizontal.size()] = {*request.peer_factor, ", PEER's factor"};
    horizontal.push_back(request.horizontal);
  }
  const std::vector<std::string> keys = recording_keys(index, horizontal);
  std::map<std::string, std::size_t> places;
  std::vector<std::vector<std::size_t>> recordings;  // in their order, which an archive reads fastest
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!requests[i].processing->has_target()) continue;
    const auto [place, added] = places.try_emplace(keys[i], recordings.size());
    if (added) recordings.emplace_back();
    recordings[place->second].push_back(i);
  }
  std::vector<Remark> remarks;
  for (const std::vector<std::size_t>& recording : recordings) {
    const Processing& processing = *requests[recording[0]].processing;
    std::vector<std::size_t> measured = recording;
    std::erase_if(measured, [&](std::size_t i) { return !horizontal[i]; });
    for (const std::size_t i : recording)
      if (const Processing& own = *requests[i].processing;
          (own.scales_jointly() || processing.scales_jointly()) &&
          (own.scale_pair != processing.scale_pair || target_text(own) != target_text(processing)))
        throw InputError(
            index[recording[0]].name + " and " + index[i].name,
            "one factor cannot serve, since they are scaled in different ways; give both the same");
    if (processing.scales_jointly()) {
      const Factor factor = joint_factor(*records, measured.empty() ? recording : measured, processing);
      for (const std::size_t i : recording) factors[i] = factor;
    } else if (measured.size() == 2 && !processing.scale_pair) {
      const RecordInfo& one = index[measured[0]];
      const RecordInfo& other = index[measured[1]];
      if (one.group == other.group && are_scaled_apart(one, other))
        remarks.push_back({scaled_apart_remark(), one.name + " and " + other.name});
    }
  }
  report_remarks(remarks, warn);
  if (factors.empty()) return records;
  return std::make_shared<ScaledRecords>(std::move(records), std::move(factors));
}

bool are_scaled_apart(const RecordInfo& one, const RecordInfo& other) {
  const auto last_scaling = [](const std::string& steps) {
    const std::size_t start = steps.rfind("scaled by ");
    return start == std::string::npos || steps.find(" to P", start) == std::string::npos
               ? ""
               : steps.substr(start);
  };
  return last_scaling(one.processing) != last_scaling(other.processing);
}

std::string scaled_apart_remark() {
  return "the two components of this pair are scaled by different factors, which turns the motion; for one "
         "factor, " +
         how_to_set("scale_pair", "geomean");
}

}  // namespace eccentra
