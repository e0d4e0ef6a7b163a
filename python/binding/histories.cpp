#include "io/campaign/campaign_file.hpp"
#include "io/history/history_source.hpp"
#include "python/binding/records.hpp"
#include "report/figures/figure_json.hpp"
#include "report/history/history_output.hpp"

namespace eccentra::python {
namespace {

using MaybeText = const std::optional<std::string>&;

/// Of the results in `file`, if there is one. The campaign is that in `text`, or else at `path`, or else
/// theirs.
TitledHistory history_of(Watch& watch, MaybeText file, const Filter& filter, MaybeText path, MaybeText text,
                         const py::list& arrays) {
  std::vector<Record> records = records_in(arrays);
  const py::gil_scoped_release released;
  const Warn warn = watch.warn();
  if (!text) return history_from(file.value(), filter, path, warn);
  const Campaign campaign = parse_campaign(*text, "", warn, std::move(records));
  return file ? history_from(*file, filter, campaign, warn) : history_from(campaign, filter, warn);
}

/// For each: its name, long name, units, values, and the position of its peak.
py::list series_in(const TitledHistory& found) {
  const TimeHistory& history = found.history;
  py::list series;
  series.append(py::make_tuple("time", "time", "s", bytes_of(history.time), py::none()));
  for (std::size_t c = 0; c < history.ground.size(); ++c)
    series.append(py::make_tuple(c == 0 ? "ground_acceleration" : "second_ground_acceleration",
                                 "ground acceleration", "m s-2", bytes_of(history.ground[c]), py::none()));
  for (std::size_t k = 0; k < found.outputs.size(); ++k) {
    const Quantity& output = found.outputs[k];
    series.append(py::make_tuple(output.name, output.description, output.units, bytes_of(history.outputs[k]),
                                 history.peak_at[k]));
  }
  return series;
}

}  // namespace

void bind_histories(py::module_& module) {
  py::class_<TitledHistory>(module, "History")
      .def("title", [](const TitledHistory& found) { return text_of(found.title); })
      .def("series", series_in)
      .def("figure", [](const TitledHistory& found) { return figure_json(history_figure(found)); });
  module.def("history", history_of);
}

}  // namespace eccentra::python
