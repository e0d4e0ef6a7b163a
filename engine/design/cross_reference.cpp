#include "engine/design/cross_reference.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <mutex>

#include "engine/mechanics/cpu_rounds.hpp"
#include "engine/mechanics/make_motion.hpp"
#include "engine/models/inelastic_variables.hpp"
#include "engine/results/stored.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "records/rotation.hpp"

namespace eccentra {
namespace {

class CrossReferenced final : public Results {
 public:
  CrossReferenced(const Results& results, const Selection& selection, const LoadRecord& load_record)
      : results_(results), header_(results.header()), values_(header_.records.size()) {
    for (std::size_t a = 0; a < header_.grid.axes.size(); ++a)
      add_axis(header_.grid.axes[a], selection.axes[a]);
    const auto family = stored_family(header_);
    std::vector<std::size_t> kept;
    for (const std::string& name : added_)
      header_.variables.push_back(
          family->about().variables.at(kept.emplace_back(family->about().position(name))).quantity);
    const std::vector<YieldingPart> parts = family->work(distinct_, 0, distinct_.size(), kept).yielding;
    std::mutex loading;
    tbb::parallel_for(std::size_t{0}, selection.records.size(), [&](std::size_t r) {
      const Components components = [&] {
        const std::scoped_lock lock(loading);
        return tbb::this_task_arena::isolate([&] { return load_record(selection.records[r]); });
      }();
      const auto motion = make_motion(horizontals_of(components), header_.solver);
      std::vector<double>& values = values_[selection.records[r]];
      values.resize(kept.size() * distinct_.size());
      for (const YieldingPart& part : parts)
        part.add_responses(
            finished_on_cpu<YieldingPasses>(part.systems(components, header_.solver), *motion).responses(),
            values);
    });
  }

  const ResultsHeader& header() const override { return header_; }

  std::vector<double> read(std::string_view variable, std::size_t record, std::size_t first,
                           std::size_t count) const override {
    if (std::ranges::count(added_, variable) == 0) return results_.read(variable, record, first, count);
    const std::size_t start = variable == added_.front() ? 0 : distinct_.size();
    std::vector<double> found(count);
    for (std::size_t s = 0; s < count; ++s) {
      std::size_t place = 0;
      std::size_t stride = 1;
      for (std::size_t a = positions_.size(), rest = first + s; a-- > 0; rest /= positions_[a].size()) {
        place += stride * positions_[a][rest % positions_[a].size()];
        stride *= distinct_.axes[a].values.size();
      }
      found[s] = values_.at(record).at(start + place);
    }
    return found;
  }

  std::vector<double> spectral_displacement(std::size_t record) const override {
    return results_.spectral_displacement(record);
  }

 private:
  /// Keeps the selected values of an axis, or only one if the symmetric building does not feel it.
  void add_axis(const Axis& axis, const std::vector<std::size_t>& selected) {
    std::vector<double>& values = distinct_.axes.emplace_back(Axis{axis.quantity}).values;
    std::vector<std::size_t>& positions = positions_.emplace_back(axis.values.size());
    for (const std::size_t at : selected) {
      positions[at] = values.size();
      values.push_back(axis.values[at]);
      if (declaration_of(axis.quantity).torsion != Torsion::none) return;
    }
  }

  const Results& results_;
  ResultsHeader header_;
  std::array<std::string, 2> added_{*cross_ductility_variables().uncoupled,
                                    cross_ductility_variables().statuses.back()};
  Grid distinct_;                                    ///< A point for each symmetric building.
  std::vector<std::vector<std::size_t>> positions_;  ///< On that grid, of each value of each axis.
  std::vector<std::vector<double>> values_;          ///< [record][variable][point]
};

}  // namespace

std::unique_ptr<Results> with_cross_reference(const Results& results, const Selection& selection,
                                              const LoadRecord& load_record) {
  if (!load_record) throw InputError("no records were given");
  return std::make_unique<CrossReferenced>(results, selection, load_record);
}

}  // namespace eccentra
