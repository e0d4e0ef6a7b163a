#pragma once

// The search for the least intensity that collapses each system of a batch. A system can stand again above a
// collapse, so every gap between the intensities tried is closed as far as the response there warrants.

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "kernels/inelastic/limits.hpp"
#include "kernels/inelastic/passes.hpp"

namespace eccentra {

/// One system's search. It only chooses intensities, and is told how each ended.
class CollapseHunt {
 public:
  struct Trial {
    Outcome outcome = Outcome::sound;
    int pass = 0;         ///< Of stepping_of_search().
    double nearness = 0;  ///< To collapse, from 0 to about 1.
    double drift = 0;     ///< The largest of an edge.
    std::size_t storey = 0;
    std::optional<Criterion> criterion;  ///< If it collapsed.
    std::vector<double> ductility;       ///< Of each spring, if it has frames and collapsed.
  };

  /// @param never_collapses  Whether that is known beforehand.
  CollapseHunt(const CollapseQuery& query, bool never_collapses);

  /// The intensities to try now, in pass(); none once it is done. Each must be recorded before the next call.
  std::vector<double> next();
  int pass() const { return pass_; }
  void record(double intensity, const Trial& trial) { trials_[intensity] = trial; }

  /// Once it is done.
  InelasticResponse result() const;
  /// The lowest trial that did not stand; one that says nothing if all did.
  Trial fall() const;

  bool is_past_collapse(double intensity) const;
  std::size_t trials() const { return trials_.size(); }

 private:
  using Trials = std::map<double, Trial>;

  /// The lowest that did not stand.
  Trials::const_iterator first_collapse() const;
  double standing() const;
  double collapse_intensity() const;
  double curve_intensity(std::size_t point) const;
  std::vector<double> explore() const;
  std::vector<double> confirm() const;

  CollapseQuery query_;
  bool never_collapses_;
  Trials trials_;
  int pass_ = 0;
  double earlier_ = 0;  ///< The collapse intensity at the end of the pass before.
};

/// The searches of a batch that has a `collapse`, with all their trials in common tasks. A system's
/// result does not depend on any other system.
class CollapseSearch final : public YieldingRounds {
 public:
  CollapseSearch(InelasticBatch batch, const Motion& motion);

  std::size_t bytes() const override;

  /// What ended the search of a system.
  CollapseHunt::Trial fall(std::size_t system) const { return hunts_.at(system).fall(); }

 private:
  struct Wanted {
    std::vector<double> intensities;
    bool in_full = false;  ///< With the whole free vibration.
  };

  std::vector<AnyTask> next_tasks() override;
  void collect(AnyTask solved) override;

  /// Closes the searches that are done, and returns the coarsest pass that any other wants.
  int ask_hunts();

  const Motion& motion_;
  InelasticBatch batch_;
  std::vector<CollapseHunt> hunts_;
  std::vector<std::size_t> open_;     ///< The systems whose search goes on.
  InelasticBatch trials_;             ///< Those of the present round.
  std::vector<std::size_t> owners_;   ///< The system of each of those.
  std::vector<Wanted> wanted_;        ///< By each system, and not yet begun.
  std::vector<bool> stiff_yields_;    ///< Of each system, as stepping_of_search() takes it.
  std::vector<std::size_t> overrun_;  ///< The systems for which the present round has shown that.
};

}  // namespace eccentra
