#include "records/rotation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "records/text/strings.hpp"
#include "records/units.hpp"
#include "support/checksum.hpp"

namespace eccentra {
namespace {

/// What a unit of length per second squared would be, were the angle a length.
std::optional<double> angular_unit(std::string_view spelling) {
  constexpr std::array<std::pair<std::string_view, double>, 6> angles{{{"rad", 1},
                                                                       {"mrad", 1e-3},
                                                                       {"urad", 1e-6},
                                                                       {"\u00B5rad", 1e-6},
                                                                       {"\u03BCrad", 1e-6},
                                                                       {"deg", std::numbers::pi / 180}}};
  const std::string lower = lowered(trimmed(spelling));
  for (const auto& [angle, size] : angles)
    if (lower.starts_with(angle) && parse_unit("m" + lower.substr(angle.size())) == Unit{}) return size;
  return std::nullopt;
}

class TurningRecords final : public RecordSet {
 public:
  TurningRecords(std::shared_ptr<const RecordSet> motions, std::shared_ptr<const RecordSet> rotations,
                 const Warn& warn)
      : motions_(std::move(motions)), rotations_(std::move(rotations)), index_(motions_->index()) {
    for (RecordInfo& info : index_) {
      partners_.push_back(partner_of(info));
      const std::uint64_t sum = describe(*load_components(partners_.size() - 1).back()).checksum;
      info.checksum = checksum(std::as_bytes(std::span(&sum, 1)), info.checksum);
      info.processing += (info.processing.empty() ? "turned by " : "; turned by ") +
                         rotations_->index()[partners_.back()].source;
    }
    const std::set used(partners_.begin(), partners_.end());
    for (std::size_t r = 0; r < rotations_->index().size(); ++r)
      if (!used.contains(r))
        warn("the rotation " + rotations_->index()[r].name + " belongs to no motion, and is not used");
  }

  const std::vector<RecordInfo>& index() const override { return index_; }
  std::shared_ptr<const Record> load(std::size_t position) const override { return motions_->load(position); }
  std::size_t components() const override { return motions_->components(); }

  Components load_components(std::size_t position) const override {
    Components components = motions_->load_components(position);
    const Record& first = *components.front();
    Record rotation = *rotations_->load(partners_.at(position));
    const std::string names = index_[position].name + " and its rotation " + rotation.name;
    const bool apart =
        first.start && rotation.start && std::abs(*first.start - *rotation.start) > first.dt / 2;
    if (apart || std::abs(first.dt - rotation.dt) > 1e-9 * first.dt ||
        first.acceleration.size() != rotation.acceleration.size())
      throw InputError(
          names,
          fmt::format("they have {} and {} samples, at steps of {:g} and {:g} s{}; give both the same times",
                      first.acceleration.size(), rotation.acceleration.size(), first.dt, rotation.dt,
                      apart ? ", and start apart" : ""));
    if (std::abs(components.back()->factor / first.factor - 1) > 1e-9)
      throw InputError(
          names, "the two horizontals are scaled apart, so the rotation has no scale; scale them alike");
    for (double& sample : rotation.acceleration) sample *= first.factor;
    rotation.direction = rotation_label;
    components.push_back(std::make_shared<const Record>(std::move(rotation)));
    return components;
  }

 private:
  std::size_t partner_of(const RecordInfo& motion) const {
    const std::vector<RecordInfo>& all = rotations_->index();
    const auto of_first = [&](const RecordInfo& other) { return other.group == index_.front().group; };
    if (all.size() == 1 && std::ranges::all_of(index_, of_first)) return 0;
    std::size_t count = 0;
    for (const auto key : {&RecordInfo::group, &RecordInfo::source}) {
      count = static_cast<std::size_t>(std::ranges::count(all, motion.*key, key));
      if (count == 1) return static_cast<std::size_t>(std::ranges::find(all, motion.*key, key) - all.begin());
      if (count > 1) break;
    }
    throw InputError(
        fmt::format("the motion {} has {} rotations, and needs one: a channel of its own file, or a file "
                    "that a list puts in the same recording, {}",
                    motion.name, count, excerpt(motion.group)));
  }

  std::shared_ptr<const RecordSet> motions_;
  std::shared_ptr<const RecordSet> rotations_;
  std::vector<RecordInfo> index_;
  std::vector<std::size_t> partners_;  ///< The rotation of each motion.
};

}  // namespace

void set_angular_units(ReadOptions& options, std::string_view spelling) {
  options.units = angular_unit(spelling);
  if (!options.units)
    throw InputError(
        fmt::format("units is {}; a rotation must be an angular acceleration, in rad/s2, mrad/s2, urad/s2 or "
                    "deg/s2. Differentiate a rate first",
                    excerpt(spelling)));
  options.spellings["angular_units"] = spelling;
}

bool has_angular_units(const ReadOptions& options) { return options.spellings.contains("angular_units"); }

std::shared_ptr<const RecordSet> with_rotations(std::shared_ptr<const RecordSet> motions,
                                                std::shared_ptr<const RecordSet> rotations,
                                                const Warn& warn) {
  return std::make_shared<TurningRecords>(std::move(motions), std::move(rotations), warn);
}

}  // namespace eccentra
