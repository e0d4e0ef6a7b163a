#pragma once

// A recorded rotation of the ground about the vertical. It is a Record whose samples are in rad/s^2,
// anticlockwise from above, and it comes last among a motion's components.

#include "records/options.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The `direction` of such a record.
inline constexpr const char* rotation_label = "rotation";

inline bool is_rotation(const Record& record) { return record.direction == rotation_label; }

inline Components horizontals_of(Components components) {
  if (components.size() > 1 && is_rotation(*components.back())) components.pop_back();
  return components;
}

/// Makes these the options of rotations. No format states such units, so these then stand for any file's own.
/// @throws InputError unless the spelling is that of an angular acceleration.
void set_angular_units(ReadOptions& options, std::string_view spelling);
bool has_angular_units(const ReadOptions& options);

/// Gives each motion the rotation of its recording or of its file, scaled as its horizontals have been.
/// @throws InputError if a motion has none or several, or it does not keep step with them.
std::shared_ptr<const RecordSet> with_rotations(std::shared_ptr<const RecordSet> motions,
                                                std::shared_ptr<const RecordSet> rotations, const Warn& warn);

}  // namespace eccentra
