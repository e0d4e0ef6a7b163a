#include "kernels/inelastic/limits.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace eccentra {
namespace {

/// Frames can topple through their beams while each storey's columns harden enough to stand. So hardening is
/// taken to leave at least this share of the P-delta.
constexpr double least_framed_loss = 0.2;

/// Far out, a spring resists with at most `force` and `slope` times its deformation, in units of first yield.
struct Asymptote {
  double force;
  double slope;
};

Asymptote asymptote_of(const HysteresisRule& rule, const SpringLaw& law) {
  if (rule.deteriorates) return {1 + law.hardening * (law.deterioration.capping - 1), 0};
  return {1 - law.hardening, law.hardening};
}

/// The ductility at which a spring alone would lose all its resistance, under a stability coefficient.
double falling_ductility(const HysteresisRule& rule, const SpringLaw& law, double stability) {
  const double rising =
      stability > law.hardening ? (1 - law.hardening) / (stability - law.hardening) : HUGE_VAL;
  if (!rule.deteriorates) return rising;
  const Deterioration& own = law.deterioration;
  const double cap = asymptote_of(rule, law).force;
  const double slope = cap / own.post_capping;
  const double falling = (cap + slope * own.capping) / (slope + stability);
  const double flat = own.residual > 0 ? own.residual / stability : 0;
  return std::min({rising, std::max(falling, flat), own.ultimate});
}

}  // namespace

FloorVector storey_limits(const InelasticShape& shape, const InelasticSystem& system,
                          const YieldingModes& modal, std::size_t storey) {
  FloorVector limits{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  const YieldingModes::Storey& own = modal.storeys[storey];
  if (own.gravity == FloorVector{}) return limits;

  using Vector = Eigen::Vector3d;
  Eigen::Matrix3d decline = (Vector(own.gravity.data()) - Vector(own.elastic.data())).asDiagonal();
  std::vector<std::pair<std::size_t, Vector>> springs;  // with their lines, as if the beams were rigid
  for (std::size_t j = shape.first_spring(storey); j < shape.first_spring(storey + 1); ++j)
    if (!modal.is_hinge(j)) springs.emplace_back(j, Vector(modal.lines[j].data()));
  double least_loss = 0;  // as a share of the P-delta
  bool all_yield = own.elastic == FloorVector{};
  for (const FrameMember& member : members_of(modal.frames.get(), storey)) {
    if (!member.is_column()) continue;
    const Vector line = Vector(modal.frames->line(member).data()) / member.length;
    for (const FrameMember::End& end : member.ends) {
      if (end.hinge != FrameMember::no_hinge) springs.emplace_back(end.hinge, line);
      if (end.hinge == FrameMember::no_hinge && !end.pinned)
        decline -= member.bending * line * line.transpose();
    }
    all_yield = all_yield && member.any_hinge() != FrameMember::no_hinge;
    least_loss = all_yield ? least_framed_loss : 0;
  }
  for (const auto& [j, line] : springs)
    decline -= asymptote_of(shape.rule(j), system.law(j)).slope * system.springs[j].stiffness * line *
               line.transpose();
  const auto limit_along = [&](const Vector& direction) {
    double strength = 0;
    for (const auto& [j, line] : springs)
      strength += asymptote_of(shape.rule(j), system.law(j)).force * system.springs[j].stiffness *
                  system.springs[j].yield * std::abs(direction.dot(line));
    const double loss = std::max(direction.dot(decline * direction),
                                 least_loss * direction.cwiseAbs2().dot(Vector(own.gravity.data())));
    return loss > 0 && strength > 0 ? strength / loss : HUGE_VAL;
  };
  for (int i = 0; i < 3; ++i) limits[i] = limit_along(Vector::Unit(i));
  if (!std::isinf(*std::min_element(limits.begin(), limits.end()))) return limits;

  // Sway and twist together can topple a storey that hardens enough against each alone.
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solved(decline);
  limits.fill(2 * limit_along(solved.eigenvectors().col(2)));
  return limits;
}

bool can_collapse(const InelasticShape& shape, const InelasticSystem& system) {
  const InelasticSystem unlimited;
  if (system.collapse_ductility < unlimited.collapse_ductility ||
      system.collapse_drift < unlimited.collapse_drift)
    return true;
  for (std::size_t j = 0; j < shape.springs(); ++j) {
    const Deterioration own = system.law(j).deterioration;
    const Deterioration& none = unlimited.deterioration;
    if (shape.rule(j).deteriorates && (own.ultimate < none.ultimate || own.capacity != none.capacity ||
                                       (own.residual == 0 && own.post_capping < none.post_capping)))
      return true;
  }
  const auto modal = yielding_modes(shape, system);
  for (std::size_t s = 0; s < shape.storeys(); ++s)
    for (const double limit : storey_limits(shape, system, *modal, s))
      if (!std::isinf(limit)) return true;
  return false;
}

double nearness_to_collapse(const InelasticShape& shape, const InelasticSystem& system,
                            const YieldingModes& modal, const InelasticResponse& response) {
  double nearness = largest_drift(modal, response) / system.collapse_drift;
  const double framed = modal.frames ? modal.stability() : 0;
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    FloorVector stiffness = modal.storeys[s].elastic;
    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j)
      for (std::size_t i = 0; i < 3; ++i)
        stiffness[i] += system.springs[j].stiffness * std::pow(modal.lines[j][i], 2);
    double stability = framed;
    for (std::size_t i = 0; !modal.frames && i < 3; ++i)
      if (stiffness[i] > 0) stability = std::max(stability, modal.storeys[s].gravity[i] / stiffness[i]);

    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
      const SpringLaw law = system.law(j);
      const double limit =
          std::min(falling_ductility(shape.rule(j), law, stability), system.collapse_ductility);
      nearness = std::max(nearness, response.ductility[j] / limit);
      const double unit = system.springs[j].stiffness * std::pow(system.springs[j].yield, 2);
      if (shape.rule(j).deteriorates && unit > 0)
        for (const double energy_capacity : law.deterioration.capacity)
          nearness = std::max(nearness, response.dissipated[j] / (unit * energy_capacity));
    }
  }
  return nearness;
}

Criterion criterion_met(const InelasticShape& shape, const InelasticSystem& system,
                        const YieldingModes& modal, const InelasticResponse& response) {
  constexpr double nearly = 1 - 1e-5;  // the kernels may compare in single precision
  if (largest_drift(modal, response) > nearly * system.collapse_drift) return Criterion::drift;
  const std::size_t storey = response.storey;
  bool can_fail = false;
  for (std::size_t j = shape.first_spring(storey); j < shape.first_spring(storey + 1); ++j) {
    if (response.ductility[j] > nearly * system.collapse_ductility) return Criterion::ductility;
    can_fail = can_fail || shape.rule(j).deteriorates;
  }
  double drift = 0;
  for (std::size_t k = storey * shape.storey_outputs(); k < (storey + 1) * shape.storey_outputs(); ++k)
    if (modal.outputs[k].allowance > 0) drift = std::max(drift, response.peaks[k]);
  return can_fail && drift < nearly * std::ranges::min(storey_limits(shape, system, modal, storey))
             ? Criterion::failure
             : Criterion::instability;
}

double largest_drift(const YieldingModes& modal, const InelasticResponse& response) {
  double largest = 0;
  for (std::size_t k = 0; k < modal.outputs.size(); ++k)
    if (modal.outputs[k].allowance > 0)
      largest = std::max(largest, response.peaks[k] / modal.outputs[k].allowance);
  return largest;
}

}  // namespace eccentra
