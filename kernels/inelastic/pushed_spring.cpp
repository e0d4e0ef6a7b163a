#include "kernels/inelastic/pushed_spring.hpp"

#include <cmath>

#include "kernels/inelastic/layout.hpp"

namespace eccentra {
namespace {
namespace one_spring {

using namespace packed;  // NOLINT(google-build-using-namespace): the rules name its structs without a scope
using test = bool;
using std::fabs, std::fma, std::fmax, std::fmin, std::pow;  // NOLINT(misc-unused-using-decls)
double spread(double value) { return value; }
double choose(bool chosen, double yes, double no) { return chosen ? yes : no; }
bool both(bool one, bool other) { return one && other; }
bool either(bool one, bool other) { return one || other; }
bool unless(bool one, bool other) { return one && !other; }
bool any_lane(bool chosen) { return chosen; }

#define FUNCTION inline
#define CALLED_FUNCTION inline
#define GLOBAL
#define UNROLL
// clang-format off
#include "kernels/inelastic/source/rule_parts.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
// clang-format on
#undef FUNCTION
#undef CALLED_FUNCTION
#undef GLOBAL
#undef UNROLL

#define ECC_ROW(name, ...) static_assert(rule_of(Hysteresis::name).memory == cells_needed_by_##name);
ECC_HYSTERESIS_RULES(ECC_ROW)
#undef ECC_ROW

/// Relative; clear of round-off, and far under any length that matters.
constexpr double least_move = 1e-9;

template <class Part>
Part* as(double* numbers) {
  return static_cast<Part*>(static_cast<void*>(numbers));
}

PushedSpring::Reaction reaction(const Move& move, double x) {
  return {x - move.offset, 1 - move.flow, move.holds == 0};
}

}  // namespace one_spring
}  // namespace

PushedSpring::PushedSpring(Hysteresis rule, const SpringLaw& law)
    : rule_(rule),
      numbers_(packed::fields<packed::Spring> + rule_of(rule).memory),
      scratch_(numbers_.size()) {
  auto* const spring = one_spring::as<packed::Spring>(numbers_.data());
  *spring->softening = 1 - law.hardening;
  if (rule_of(rule).memory > 0)
    *one_spring::as<packed::Law>(&numbers_[packed::fields<packed::Spring>]) = packed::law_of(law);
  one_spring::start_spring(spring, static_cast<one_spring::Rule>(rule));
}

PushedSpring::Reaction PushedSpring::tried(double x) const {
  scratch_ = numbers_;
  auto* const spring = one_spring::as<packed::Spring>(scratch_.data());
  return one_spring::reaction(one_spring::move_spring(spring, one_spring::cells_after(spring),
                                                      static_cast<one_spring::Rule>(rule_), x, false),
                              x);
}

PushedSpring::Reaction PushedSpring::move(double x) {
  const Reaction start = tried(deformation() * (1 - 1e-9) + 1e-9 * x);
  auto* const spring = one_spring::as<packed::Spring>(numbers_.data());
  *spring->flow = 1 - start.stiffness;
  const one_spring::Move move = one_spring::move_spring(spring, one_spring::cells_after(spring),
                                                        static_cast<one_spring::Rule>(rule_), x, false);
  one_spring::commit_spring(spring, x, move.offset, move.flow,
                            one_spring::kink_of(spring, x, move.offset, move.flow).sag);
  return one_spring::reaction(move, x);
}

double PushedSpring::slope(double sense) const {
  return tried(deformation() + sense * one_spring::least_move * (1 + std::abs(deformation()))).stiffness;
}

double PushedSpring::corner(double sense) const {
  constexpr double furthest = 1e5;
  const double start = deformation();
  const double tangent = slope(sense);
  const auto on_line = [&](double distance) {
    const Reaction there = tried(start + sense * distance);
    return std::abs(there.stiffness - tangent) < 1e-10 &&
           std::abs(there.force - force() - tangent * sense * distance) < 1e-7;
  };
  double low = 0;
  double high = one_spring::least_move * (1 + std::abs(start));
  for (; on_line(high); high = 4 * high + 1) {
    if (high > furthest) return sense * HUGE_VAL;
    low = high;
  }
  while (high - low > 1e-14 * (1 + std::abs(start) + high)) {
    const double middle = (low + high) / 2;
    (on_line(middle) ? low : high) = middle;
  }
  return start + sense * high;
}

double PushedSpring::deformation() const {
  return numbers_[offsetof(packed::Spring, deformation) / sizeof(double)];
}

double PushedSpring::force() const {
  return deformation() - numbers_[offsetof(packed::Spring, offset) / sizeof(double)];
}

double PushedSpring::dissipated() const {
  return numbers_[offsetof(packed::Spring, dissipated) / sizeof(double)];
}

}  // namespace eccentra
