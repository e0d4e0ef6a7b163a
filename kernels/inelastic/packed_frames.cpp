// The frames of a tower, as source/frame_step.h has them.

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "kernels/inelastic/frame_equations.hpp"
#include "kernels/inelastic/packed_system.hpp"

namespace eccentra {
namespace {
namespace packing_frames {

using packed::fields;

/// A column that does not strain is given so many times the stiffness with which its beams could resist it.
constexpr double rigid_ratio = 1e8;

template <class Part, class Change>
void amend(const PackedSystem& own, std::size_t storey, std::size_t field, const Change& change) {
  auto part = own.read<Part>(storey, field);
  change(part);
  own.write(storey, field, part);
}

double strength_of(const PackedSystem& own, std::size_t hinge) {
  return own.system.springs[hinge].stiffness * own.system.springs[hinge].yield;
}

double moment_at_rest(const PackedSystem& own, const FrameMember::End& end) {
  return end.gravity * (end.hinge == FrameMember::no_hinge ? 1 : strength_of(own, end.hinge));
}

bool is_ruled(const PackedSystem& own, const FrameMember& member) {
  const std::size_t hinge = member.any_hinge();
  return hinge != FrameMember::no_hinge && own.shape.rule(hinge).hysteresis != Hysteresis::bilinear;
}

/// A bound on the force with which a beam resists the lifting of one end, whatever the other does.
double lifting_stiffness(const FrameMember& beam) {
  const std::array<double, 3> own = beam.stiffness();
  return 2 * (own[0] + 2 * own[1] + own[2]) / (beam.length * beam.length);
}

std::array<packed::Hinge, 2> bilinear_hinges(const PackedSystem& own, const FrameMember& member,
                                             const Forecast::Lows& ductilities) {
  const std::array<double, 3> elastic = member.stiffness();
  std::array<double, 2> stiff{elastic[0], elastic[2]};  // against plastic rotation, with hardening
  for (const std::size_t e : {0, 1})
    if (const std::size_t j = member.ends[e].hinge; j != FrameMember::no_hinge)
      stiff[e] += member.bending * own.system.law(j).hardening / (1 - own.system.law(j).hardening);
  std::array<packed::Hinge, 2> ends{};
  for (const std::size_t e : {0, 1}) {
    packed::Hinge& end = ends[e];
    *end.moment = moment_at_rest(own, member.ends[e]) / own.scale;
    *end.strength = unlimited_field;
    *end.watch = own.modal.forces.empty() ? unlimited_field : ECC_NEAR_YIELD * std::abs(*end.moment);
    *end.share = elastic[1] == 0 ? 0 : elastic[1] / stiff[1 - e];
    const std::size_t j = member.ends[e].hinge;
    if (j == FrameMember::no_hinge) continue;
    const double hardening = own.system.law(j).hardening;
    *end.strength = strength_of(own, j) / own.scale;
    *end.watch =
        ECC_NEAR_YIELD * std::max(std::abs(*end.moment), std::min(ductilities[j], 1.0) * *end.strength);
    *end.give =
        own.scale / ((stiff[e] - *end.share * elastic[1]) * own.system.springs[j].yield * (1 - hardening));
    *end.yield = own.system.springs[j].yield * (1 - hardening) / own.length();
    *end.hardening = hardening * *end.strength;
  }
  return ends;
}

void pack_member(const PackedSystem& own, std::size_t index, const Forecast::Lows& ductilities) {
  const FrameMember& member = own.modal.frames->members[index];
  const std::size_t hinge = member.any_hinge();
  packed::Member head{
      .per_length = {1 / member.length},
      .softening = {hinge == FrameMember::no_hinge ? 0 : 1 - own.system.law(hinge).hardening},
      .peak = {std::abs(moment_at_rest(own, member.ends[0]) + moment_at_rest(own, member.ends[1])) /
               own.scale}};
  for (std::size_t k = 0; k < 3; ++k) *head.stiffness[k] = member.stiffness()[k] * own.step * own.step;
  for (const std::size_t e : {0, 1}) {
    const double carried = *head.stiffness[1];
    *head.loss[e][0] = *head.stiffness[2 * e] + carried;
    *head.loss[e][1] = carried > 0 ? carried * (1 + carried / *head.stiffness[2 - 2 * e]) : 0;
    if (!is_ruled(own, member)) continue;
    // One correction of the offsets finds only part of a flow. To count on more would make the joints
    // chatter.
    const double found = *head.loss[e][0] / (member.bending * own.step * own.step);
    *head.loss[e][0] *= 0.75 * found;
    *head.loss[e][1] *= 0.6 * found;
  }
  own.write(member.storey, own.layout.member(index), head);
  if (!is_ruled(own, member))
    return own.write(member.storey, own.layout.member(index) + fields<packed::Member>,
                     bilinear_hinges(own, member, ductilities));
  for (const FrameMember::End& end : member.ends) {
    if (end.hinge == FrameMember::no_hinge) continue;
    const double moment = moment_at_rest(own, end) / own.scale;
    own.write(member.storey, own.layout.spring(end.hinge),
              packed::RuledHinge{.per_strength = {own.scale / strength_of(own, end.hinge)},
                                 .yield = {own.system.springs[end.hinge].yield / own.length()},
                                 .moment = {moment},
                                 .peak = {std::abs(moment)}});
  }
}

/// The joints of one frame.
class FrameJoints {
 public:
  FrameJoints(const PackedSystem& own, std::size_t frame)
      : own_(own),
        layout_(own.layout.frames()[frame]),
        storeys_(own.shape.storeys()),
        columns_(storeys_ * layout_.posts) {
    double lifting = 0;
    double softest = HUGE_VAL;
    for (const FrameMember& member : own.modal.frames->members) {
      if (member.frame != frame) continue;
      if (member.is_column()) {
        columns_[member.storey * layout_.posts + member.posts[0]] = &member;
        if (member.stretching > 0) softest = std::min(softest, member.stretching);
      } else {
        beams_.push_back(&member);
        lifting = std::max(lifting, lifting_stiffness(member));
      }
    }
    lifting *= static_cast<double>(2 * storeys_ * storeys_);
    rigid_ = lifting > 0 ? rigid_ratio * lifting : 1;
    // A beam's energy is bounded by parts in its joints' rotations and in their lifts. This shares it out.
    if (layout_.lift_fields > 0 && lifting > 0)
      surcharge_ = std::min(std::sqrt(lifting / std::min(softest, rigid_)), most_beam_surcharge - 1);
  }

  void pack() const {
    std::vector<double> turning(columns_.size());
    std::vector<double> lifting(columns_.size());
    for (const FrameMember* beam : beams_)
      for (const std::size_t e : {0, 1}) {
        const std::size_t at = beam->storey * layout_.posts + beam->posts[e];
        turning[at] += (1 + surcharge_) * joint_stiffness(*beam, e);
        if (surcharge_ > 0) lifting[at] += (1 + 1 / surcharge_) * lifting_stiffness(*beam);
      }
    for (std::size_t post = 0; post < layout_.posts; ++post) {
      for (std::size_t s = 0; s < storeys_; ++s) pack_joint(s, post, turning[s * layout_.posts + post]);
      if (layout_.lift_fields > 0) pack_lifts(post, lifting);
    }
  }

 private:
  /// Null if there is none, as below the ground.
  const FrameMember* column(std::size_t storey, std::size_t post) const {
    return storey < storeys_ ? columns_[storey * layout_.posts + post] : nullptr;
  }

  double stretching(std::size_t storey, std::size_t post) const {
    const FrameMember* own = column(storey, post);
    if (own == nullptr) return 0;
    return own->stretching > 0 ? own->stretching : rigid_;
  }

  void pack_joint(std::size_t storey, std::size_t post, double stiffness) const {
    const FrameMember* own = column(storey, post);
    if (own == nullptr) return;
    const double square = own_.step * own_.step;
    packed::Joint joint{.coupling = {square * (own->stiffness()[1] + own->stiffness()[2])}};
    stiffness += joint_stiffness(*own, 1);
    if (const FrameMember* above = column(storey + 1, post)) {
      stiffness += joint_stiffness(*above, 0);
      *joint.coupling_above = square * (above->stiffness()[0] + above->stiffness()[1]);
    }
    *joint.compliance = 1 / (square * stiffness);
    own_.write(storey, layout_.joint(post), joint);
  }

  void pack_lifts(std::size_t post, const std::vector<double>& beams) const {
    const auto size = static_cast<Eigen::Index>(storeys_);
    const double square = own_.step * own_.step;
    Eigen::MatrixXd stiffness = Eigen::MatrixXd::Identity(size, size);
    for (std::size_t s = 0; s < storeys_; ++s) {
      if (column(s, post) == nullptr) continue;
      const auto at = static_cast<Eigen::Index>(s);
      stiffness(at, at) =
          square * (stretching(s, post) + stretching(s + 1, post) + beams[s * layout_.posts + post]);
      if (column(s - 1, post) != nullptr) stiffness(at, at - 1) = -square * stretching(s, post);
    }
    const Eigen::MatrixXd compliance = stiffness.llt().solve(Eigen::MatrixXd::Identity(size, size));
    for (std::size_t s = 0; s < storeys_; ++s) {
      if (column(s, post) == nullptr) continue;
      const double tension = -column(s, post)->carried / own_.scale;
      own_.write(s, layout_.lift(post),
                 packed::Lift{.stiffness = {square * stretching(s, post)},
                              .stiffness_above = {square * stretching(s + 1, post)},
                              .tension = {tension},
                              .peak = {std::abs(tension)}});
      std::copy_n(compliance.col(static_cast<Eigen::Index>(s)).data(), storeys_,
                  own_.at(s, layout_.lift(post) + fields<packed::Lift>));
    }
  }

  const PackedSystem& own_;
  const FrameLayout& layout_;
  std::size_t storeys_;
  std::vector<const FrameMember*> columns_;  ///< [storey][post]
  std::vector<const FrameMember*> beams_;
  double rigid_;
  double surcharge_ = 0;
};

double peak_moment(const PackedSystem& own, std::size_t index, std::size_t end) {
  const FrameMember& member = own.modal.frames->members[index];
  if (member.ends[end].pinned) return 0;
  if (is_ruled(own, member))
    return *own.read<packed::RuledHinge>(member.storey, own.layout.spring(member.ends[end].hinge)).peak;
  const auto hinge = own.read<packed::Hinge>(
      member.storey, own.layout.member(index) + fields<packed::Member> + end * fields<packed::Hinge>);
  return *hinge.watch / ECC_NEAR_YIELD + *hinge.hardening * *hinge.furthest;
}

}  // namespace packing_frames
}  // namespace

void pack_frames(const PackedSystem& tower, const Forecast::Lows& ductilities) {
  using namespace packing_frames;
  const Frames& frames = *tower.modal.frames;
  for (std::size_t f = 0; f < frames.posts.size(); ++f) {
    FrameJoints(tower, f).pack();
    for (std::size_t s = 0; s < frames.storeys; ++s)
      // Being busy makes the kernel clear its joints' easing.
      tower.write(s, tower.layout.frames()[f].start, packed::Frame{.beamless = {1}, .busy = {{0}, {1}}});
  }
  for (std::size_t m = 0; m < frames.members.size(); ++m) {
    pack_member(tower, m, ductilities);
    const FrameMember& member = frames.members[m];
    const std::size_t start = tower.layout.frames()[member.frame].start;
    const auto set_chord = [&](auto& chord) {
      for (std::size_t i = 0; i < 3; ++i) *chord[i] = frames.line(member)[i] / member.length;
    };
    amend<packed::Frame>(tower, member.storey, start, [&](packed::Frame& frame) {
      if (member.is_column()) set_chord(frame.chord);
      if (!member.is_column() && is_ruled(tower, member)) *frame.beamless = 0;
    });
    if (member.is_column() && member.storey > 0)
      amend<packed::Frame>(tower, member.storey - 1, start,
                           [&](packed::Frame& frame) { set_chord(frame.chord_above); });
  }
}

HingeState hinge_state(const PackedSystem& tower, std::size_t storey, std::size_t hinge) {
  const double yield = tower.system.springs[hinge].yield;
  const double strength = packing_frames::strength_of(tower, hinge);
  const std::size_t field = tower.layout.spring(hinge);
  if (tower.shape.rule(hinge).hysteresis != Hysteresis::bilinear) {
    const auto ruled = tower.read<packed::RuledHinge>(storey, field);
    const auto own = tower.read<packed::Spring>(storey, field + packed::fields<packed::RuledHinge>);
    const double share = *ruled.moment * *ruled.per_strength;
    return {(share + *own.offset) * yield, share * strength,
            *own.peak > 1 ? *own.peak : std::min(*ruled.peak * *ruled.per_strength, 1.0),
            *own.dissipated * strength * yield};
  }
  const auto own = tower.read<packed::Hinge>(storey, field);
  const double hardening = tower.system.law(hinge).hardening;
  const double share = *own.moment / *own.strength;
  return {(share + *own.plastic) * yield, (share + hardening * *own.plastic) * strength,
          *own.furthest > 0 ? 1 + *own.furthest : std::min(*own.watch / ECC_NEAR_YIELD / *own.strength, 1.0),
          strength * yield * (1 - hardening) * (*own.travel + hardening * *own.plastic * *own.plastic / 2)};
}

std::vector<double> member_peaks(const PackedSystem& tower) {
  const std::vector<FrameMember>& members = tower.modal.frames->members;
  std::vector<double> peaks;
  for (std::size_t m = 0; m < members.size(); ++m) {
    const FrameMember& member = members[m];
    const FrameLayout& frame = tower.layout.frames()[member.frame];
    const bool stretches = member.is_column() && frame.lift_fields > 0;
    peaks.insert(
        peaks.end(),
        {tower.scale * packing_frames::peak_moment(tower, m, 0),
         tower.scale * packing_frames::peak_moment(tower, m, 1),
         tower.scale * *tower.read<packed::Member>(member.storey, tower.layout.member(m)).peak /
                 member.length +
             (member.is_column() ? 0 : member.carried),
         stretches ? tower.scale * *tower.read<packed::Lift>(member.storey, frame.lift(member.posts[0])).peak
                   : 0});
  }
  return peaks;
}

}  // namespace eccentra
