#include "report/tables/coverage_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace coverage_output {

struct Reason {
  const char* key;
  std::string words;
};

Reason reason_for(Omission why) {
  // In the order of Omission.
  const std::array<Reason, 7> reasons{
      {{"not_selected", "not selected"},
       {"unusual_frequency_ratio", "with R_f outside 0.6 to 2, which " +
                                       advised({Mention::Kind::condition, "frequency_ratio", "0:"}) +
                                       " would select"},
       {"symmetric", "with nothing off centre, and so no torsion"},
       {"out_of_range", "outside the provision's range, which " +
                            advised({Mention::Kind::toggle, "everywhere"}) + " ignores"},
       {"not_shaken", "along which the ground does not move"},
       {"not_asked", "along x, since a formula is judged along y"},
       {"undecided", "that could not be judged, which is never safe"}}};
  return reasons.at(static_cast<std::size_t>(why));
}

std::array<std::pair<const char*, const Tally*>, 3> tallies(const Coverage& coverage) {
  return {{{"building", &coverage.buildings},
           {"direction", &coverage.directions},
           {"record", &coverage.records}}};
}

}  // namespace coverage_output
}  // namespace

std::string coverage_text(const Coverage& coverage) {
  std::vector<std::string> judged;
  std::vector<std::string> left_out;
  for (const auto& [noun, tally] : coverage_output::tallies(coverage)) {
    judged.push_back(fmt::format("{} of {}", readable_count(static_cast<double>(tally->judged)),
                                 readable_count(tally->total(), noun)));
    for (const auto& [why, count] : tally->left_out)
      left_out.push_back(readable_count(count, noun) + " " + coverage_output::reason_for(why).words);
  }
  return fmt::format(
      "Judged: {}, {} and {}.{} {}.", judged[0], judged[1], judged[2],
      coverage.repeats.empty()
          ? ""
          : fmt::format(" A building counts once for each {}; these are judged apart, and not pooled.",
                        fmt::join(coverage.repeats, " and each ")),
      left_out.empty() ? "Nothing is left out" : fmt::format("Left out: {}", fmt::join(left_out, "; ")));
}

Json coverage_json(const Coverage& coverage) {
  Json json;
  for (const auto& [noun, tally] : coverage_output::tallies(coverage)) {
    Json left_out = Json::object();
    for (const auto& [why, count] : tally->left_out) left_out[coverage_output::reason_for(why).key] = count;
    json[std::string(noun) + "s"] = {
        {"total", tally->total()}, {"judged", tally->judged}, {"left_out", left_out}};
  }
  return json;
}

std::string verdict_word(const Coverage& coverage, std::size_t unsafe_points) {
  if (unsafe_points > coverage.buildings.count(Omission::undecided)) return "UNSAFE";
  return unsafe_points == 0 && coverage.buildings.judged > 0 ? "SAFE" : "UNKNOWN";
}

std::string cost_text(const Cost& cost) {
  const auto& [judged, selected] = cost;
  std::string text = fmt::format(
      "The total strength is {:.3f} times the symmetric building's on average over the {} of this verdict, "
      "and at most {:.3f} times.",
      judged.mean(), readable_count(judged.buildings, "building"), judged.largest);
  if (selected.buildings > judged.buildings)
    text += fmt::format(
        " Over all {} that are selected it is {:.3f} times, which is the figure to compare with another "
        "design's.",
        selected.buildings, selected.mean());
  return text;
}

Json cost_json(const Cost& cost) {
  const auto of = [](const Strengths& strengths) -> Json {
    return {{"mean", strengths.mean()}, {"largest", strengths.largest}, {"buildings", strengths.buildings}};
  };
  Json json = of(cost.judged);
  json["selected"] = of(cost.selected);
  return json;
}

}  // namespace eccentra
