#include "engine/results/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace eccentra {

Analysis choose_analysis(const ResultsHeader& header, const Filter& filter) {
  const Selection selection = select(header, filter);
  std::string open;
  if (selection.records.size() > 1)
    open = fmt::format("\n  record: {} of them, such as '{}'", selection.records.size(),
                       header.records[selection.records.front()].name);
  Analysis analysis{.record = selection.records.front()};
  for (std::size_t a = 0; a < selection.axes.size(); ++a) {
    const Axis& axis = header.grid.axes[a];
    const std::vector<std::size_t>& kept = selection.axes[a];
    if (kept.size() > 1)
      open += fmt::format("\n  {}: {} values from {:g} to {:g}", axis.quantity.name, kept.size(),
                          axis.values[kept.front()], axis.values[kept.back()]);
    analysis.system = analysis.system * axis.values.size() + kept.front();
  }
  if (!open.empty()) throw InputError("a history is of one analysis; choose one of each:" + open);
  return analysis;
}

std::string analysis_title(const ResultsHeader& header, const Analysis& analysis) {
  std::vector<double> point;
  header.grid.point(analysis.system, point);
  std::string title = header.records[analysis.record].name;
  for (std::size_t a = 0; a < point.size(); ++a)
    title += fmt::format("{} {} {:g}", a == 0 ? ':' : ',', header.grid.axes[a].quantity.name, point[a]);
  return title;
}

Components analysed_components(const ResultsHeader& header, const Analysis& analysis,
                               const RecordSet& records) {
  const RecordInfo& wanted = header.records[analysis.record];
  const std::vector<RecordInfo>& index = records.index();
  const auto found = std::ranges::find(index, wanted.checksum, &RecordInfo::checksum);
  if (found == index.end())
    throw InputError(fmt::format(
        "record '{}' ({}) has changed or gone since the results were computed; restore it, or run "
        "the campaign again",
        wanted.name, wanted.source));
  return records.load_components(static_cast<std::size_t>(found - index.begin()));
}

}  // namespace eccentra
