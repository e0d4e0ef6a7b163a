#pragma once

// The frames of all a building's storeys, joined where they stand on each other.

#include <string>
#include <vector>

#include "engine/mechanics/gauge.hpp"

namespace eccentra {

struct Framework {
  /// Where a member comes from.
  struct Source {
    std::size_t element = 0;
    std::size_t number = 0;  ///< Among that element's columns, or its beams.
    /// Whether its element runs against its frame. A beam's ends are then in the other order.
    bool reversed = false;
  };

  /// Frames on one line, to the millimetre, are one frame.
  /// @throws InputError naming the frame, the storey and the member, if a frame is a mechanism or a column
  /// stands on a beam's span.
  explicit Framework(const Building& building);

  const FrameSection& section(const Building& building, std::size_t member) const;

  /// "beam 2", or "wall".
  std::string short_name(const Building& building, std::size_t member) const;
  /// "beam 2 of the frame 'west' in storey 3"
  std::string name(const Building& building, std::size_t member) const;
  /// "foot" or "top", or "first" or "second" along its element.
  std::string end_name(std::size_t member, std::size_t end) const;

  /// In SI units, with no lines and no hinges. Members come element by element: columns, and then beams.
  Frames frames;
  std::vector<Source> sources;                ///< Of each member.
  std::vector<Gauge> lines;                   ///< Of each frame.
  std::vector<std::vector<double>> stations;  ///< [frame][post], along its line from that gauge's point.
};

/// Makes each wall that has a hinge in any storey a frame of one column, in all its storeys.
void join_hinged_walls(std::vector<Storey>& storeys);

}  // namespace eccentra
