#include "records/files/suites.hpp"
#include "io/motions/fetch.hpp"
#include "io/motions/suite_options.hpp"
#include "io/output/staging.hpp"
#include "python/binding/records.hpp"
#include "records/signal/processing.hpp"
#include "report/figures/figure_json.hpp"
#include "report/motions/suite_output.hpp"

namespace eccentra::python {
namespace {

SuiteOptions suite_options_in(const py::dict& given, const Ranges& ranges, const Patterns& patterns) {
  SuiteOptions options;
  const Keywords take{given};
  take("target", options.target)("table", options.table)("target_units", options.target_units)("rule",
                                                                                               options.rule);
  take("target_column", options.target_column);
  take("sds", options.sds)("sd1", options.sd1)("tl", options.tl)("level", options.level);
  take("ag", options.ag)("type", options.type)("ground", options.ground)("s_alpha", options.s_alpha)(
      "s_beta", options.s_beta);
  take("period", options.first_periods)("count", options.count)("pairs", options.pairs)("measure",
                                                                                        options.measure);
  take("min_scale", options.min_scale)("max_scale", options.max_scale)("max_per_event",
                                                                       options.max_per_event);
  std::optional<std::pair<double, double>> periods;
  take("periods", periods);
  if (periods) options.periods = Interval{periods->first, periods->second};
  for (const auto& [name, wanted] : ranges) options.filters.push_back(metadata_filter(name, {}, wanted));
  for (const auto& [name, wanted] : patterns) options.filters.push_back(metadata_filter(name, wanted, {}));
  return options;
}

/// The answer, and the scaled records.
py::tuple select_suite_of(Watch& watch, const std::string& table, const py::list& arrays,
                          const py::dict& options, const Ranges& ranges, const Patterns& patterns,
                          const std::optional<std::string>& output) {
  const SuiteRequest request = suite_request(suite_options_in(options, ranges, patterns), watch.warn());
  const auto records = open_given_records(watch.warn(), table, arrays);
  ScaledSuite suite;
  std::vector<Record> scaled;
  {
    const py::gil_scoped_release released;
    suite = choose_suite(*records, request, watch.warn());
    for (const SuiteMember& member : suite.members)
      for (const std::size_t position : member.positions) {
        scale_record(scaled.emplace_back(*records->load(position)), member.factor, "");
        scaled.back().group = records->index()[member.positions[0]].group;
      }
    if (output) {
      const std::string text =
          scaled_suite_list(suite, *records, std::filesystem::path(*output).parent_path());
      write_in_pieces(*output, [&](const auto& sink) { sink(text); });
    }
  }
  py::list fields;
  for (const Record& record : scaled) fields.append(fields_of(record));
  return py::make_tuple(answer_of({scaled_suite_json(suite), scaled_suite_text(suite)},
                                  figure_json(scaled_suite_figure(suite))),
                        fields);
}

void fetch(Watch& watch, const std::vector<std::string>& suites, const std::vector<std::string>& wheels) {
  fetch_suites({suites, {wheels.begin(), wheels.end()}}, watch.note());
}

py::list suite_rows() {
  py::list rows;
  for (const Suite& suite : all_suites())
    rows.append(py::make_tuple(suite.name, suite.records, suite.description,
                               suite_files(suite).size() == suite.records));
  return rows;
}

}  // namespace

void bind_suites(py::module_& module) {
  module.def("select_suite", select_suite_of);
  module.def("fetch", fetch, WithoutGil());
  module.def("suites", suite_rows);
}

}  // namespace eccentra::python
