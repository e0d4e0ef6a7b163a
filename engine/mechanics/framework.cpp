#include "engine/mechanics/framework.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace joining {

constexpr double same_place = 1e-3;  // [m]
constexpr double same_heading = 1e-4;

bool is_near(double one, double other) { return std::abs(one - other) <= same_place; }

struct FrameLine {
  Gauge gauge;
  bool of_walls = false;
  std::vector<std::vector<double>> taken;  ///< The stations of the columns in each storey.

  std::vector<double> stations_of(const Element& element) const {
    std::vector<double> stations = element.frame->stations();
    for (double& station : stations)
      station = dot(gauge.direction, offset(gauge.point, element.position)) +
                station * dot(gauge.direction, element.direction(0));
    return stations;
  }

  bool has_column(std::size_t storey, double station) const {
    return std::ranges::any_of(taken[storey], [=](double other) { return is_near(station, other); });
  }

  /// Two columns of a storey in one place belong to different frames.
  bool admits(const Element& element, std::size_t storey) const {
    return of_walls == element.frame->is_wall &&
           std::abs(moment(gauge.direction, element.direction(0))) < same_heading &&
           is_near(moment(gauge.direction, offset(gauge.point, element.position)), 0) &&
           std::ranges::none_of(stations_of(element),
                                [&](double station) { return has_column(storey, station); });
  }
};

/// @param frames  Receives that of each element that is one, in order.
std::vector<FrameLine> lines_of(const Building& building, std::vector<std::size_t>& frames) {
  std::vector<FrameLine> lines;
  for (std::size_t s = 0; s < building.storeys.size(); ++s)
    for (const Element& element : building.storeys[s].elements) {
      if (!element.frame) continue;
      const auto found =
          std::ranges::find_if(lines, [&](const FrameLine& line) { return line.admits(element, s); });
      frames.push_back(static_cast<std::size_t>(found - lines.begin()));
      if (found == lines.end())
        lines.push_back({{element.position, element.direction(0)},
                         element.frame->is_wall,
                         std::vector<std::vector<double>>(building.storeys.size())});
      FrameLine& line = lines[frames.back()];
      for (const double station : line.stations_of(element)) line.taken[s].push_back(station);
    }
  return lines;
}

std::vector<double> posts_of(const FrameLine& line) {
  std::vector<double> all;
  for (const std::vector<double>& storey : line.taken) all.insert(all.end(), storey.begin(), storey.end());
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end(), is_near), all.end());
  return all;
}

void add_members(Framework& whole, const Building& building, std::size_t storey, std::size_t index,
                 std::size_t frame, const FrameLine& line) {
  const Element& element = building.storeys[storey].elements[index];
  const bool reversed = dot(line.gauge.direction, element.direction(0)) < 0;
  const std::vector<double> stations = line.stations_of(element);
  const auto add = [&](FrameMember member, std::size_t first, std::size_t second) {
    const auto post = [&](std::size_t column) {
      const std::vector<double>& posts = whole.stations[frame];
      return static_cast<std::size_t>(std::ranges::upper_bound(posts, stations[column]) - posts.begin()) - 1;
    };
    member.storey = storey;
    member.frame = frame;
    member.posts = {std::min(post(first), post(second)), std::max(post(first), post(second))};
    whole.frames.members.push_back(member);
    whole.sources.push_back({index, first, reversed});
  };
  for (std::size_t c = 0; c < stations.size(); ++c) {
    FrameMember column = element.frame->columns[c].member(building.storeys[storey].height);
    if (storey > 0 && line.has_column(storey - 1, stations[c])) column.ends[0].pinned = false;
    add(column, c, c);
  }
  for (std::size_t b = 0; b + 1 < stations.size(); ++b) {
    FrameMember beam = element.frame->beams[b].member(element.frame->bays[b]);
    if (reversed) std::swap(beam.ends[0], beam.ends[1]);
    add(beam, b, b + 1);
  }
}

void refuse_columns_on_spans(const Framework& whole, const Building& building) {
  for (std::size_t m = 0; m < whole.frames.members.size(); ++m) {
    const FrameMember& column = whole.frames.members[m];
    if (!column.is_column() || column.storey == 0) continue;
    const auto below = members_of(&whole.frames, column.storey - 1);
    const auto spans = [&](const FrameMember& beam) {
      return beam.frame == column.frame && beam.posts[0] < column.posts[0] && column.posts[0] < beam.posts[1];
    };
    const auto bears = [&](const FrameMember& other) {
      return other.frame == column.frame && other.posts == column.posts;
    };
    if (std::ranges::any_of(below, spans) && std::ranges::none_of(below, bears))
      throw InputError(
          whole.name(building, m) +
          " stands within the span of a beam, which cannot carry it here; check its frame's position, which "
          "is the middle, and its bays, so that each column stands on one beneath to the millimetre");
  }
}

/// A frame is one if each of its columns can lean on a pin, with no beam that resists.
void refuse_mechanisms(const Framework& whole, const Building& building) {
  const std::vector<FrameMember>& members = whole.frames.members;
  std::map<std::array<std::size_t, 2>, std::size_t> feet;  // of each post's present run of columns
  std::vector<bool> leans(members.size());
  for (std::size_t m = 0; m < members.size(); ++m)
    for (const std::size_t end : {0, 1}) {
      const FrameMember& member = members[m];
      const std::array post{member.frame, member.posts[end]};
      if (member.is_column() && member.ends[end].pinned) leans[feet[post] = m] = true;
      if (!member.is_column() && !member.ends[end].pinned && feet.contains(post)) leans[feet[post]] = false;
    }
  for (std::size_t m = 0; m < members.size(); ++m) {
    if (!leans[m] || whole.sources[m].number > 0) continue;
    const std::size_t columns =
        building.storeys[members[m].storey].elements[whole.sources[m].element].frame->columns.size();
    const auto first = leans.begin() + static_cast<std::ptrdiff_t>(m);
    if (std::all_of(first, first + static_cast<std::ptrdiff_t>(columns), std::identity()))
      throw InputError(
          whole.name(building, m) +
          " is pinned at its foot, like every other, and no beam holds it, so the frame is a mechanism; fix "
          "a base or a beam's end, or leave the frame out");
  }
}

}  // namespace joining
}  // namespace

Framework::Framework(const Building& building) : frames{.storeys = building.storeys.size()} {
  using namespace joining;
  std::vector<std::size_t> owners;
  const std::vector<FrameLine> found = lines_of(building, owners);
  for (const FrameLine& line : found) {
    lines.push_back(line.gauge);
    frames.posts.push_back(stations.emplace_back(posts_of(line)).size());
  }
  auto owner = owners.begin();
  for (std::size_t s = 0; s < frames.storeys; ++s)
    for (std::size_t e = 0; e < building.storeys[s].elements.size(); ++e) {
      if (!building.storeys[s].elements[e].frame) continue;
      add_members(*this, building, s, e, *owner, found[*owner]);
      ++owner;
    }
  refuse_columns_on_spans(*this, building);
  refuse_mechanisms(*this, building);
}

const FrameSection& Framework::section(const Building& building, std::size_t member) const {
  const FrameMember& own = frames.members[member];
  const PlaneFrame& frame = *building.storeys[own.storey].elements[sources[member].element].frame;
  return (own.is_column() ? frame.columns : frame.beams)[sources[member].number];
}

std::string Framework::short_name(const Building& building, std::size_t member) const {
  const FrameMember& own = frames.members[member];
  if (building.storeys[own.storey].elements[sources[member].element].frame->is_wall) return "wall";
  return fmt::format("{} {}", own.is_column() ? "column" : "beam", sources[member].number + 1);
}

std::string Framework::name(const Building& building, std::size_t member) const {
  const std::size_t storey = frames.members[member].storey;
  const Element& element = building.storeys[storey].elements[sources[member].element];
  return fmt::format("{} {} in storey {}",
                     element.frame->is_wall ? "the wall" : short_name(building, member) + " of the frame",
                     excerpt(element.name), storey + 1);
}

std::string Framework::end_name(std::size_t member, std::size_t end) const {
  if (frames.members[member].is_column()) return end == 0 ? "foot" : "top";
  return (end == 0) != sources[member].reversed ? "first" : "second";
}

void join_hinged_walls(std::vector<Storey>& storeys) {
  using namespace joining;
  std::vector<Element> hinged;
  for (const Storey& storey : storeys)
    for (const Element& element : storey.elements)
      if (element.frame && element.frame->is_wall) hinged.push_back(element);
  for (Storey& storey : storeys)
    for (Element& element : storey.elements) {
      const auto is_same = [&](const Element& wall) {
        return is_near(wall.position[0], element.position[0]) &&
               is_near(wall.position[1], element.position[1]) &&
               std::abs(moment(wall.direction(0), element.direction(0))) < same_heading;
      };
      if (element.flexural[0] > 0 && std::ranges::any_of(hinged, is_same))
        make_wall_frame(element, storey.height, {});
    }
}

}  // namespace eccentra
