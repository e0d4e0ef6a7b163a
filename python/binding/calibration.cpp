#include <pybind11/stl.h>

#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/output/staging.hpp"
#include "python/binding/binding.hpp"
#include "python/binding/selected.hpp"
#include "python/binding/watch.hpp"
#include "report/figures/figure_json.hpp"
#include "report/findings/calibration_findings.hpp"
#include "support/inputs.hpp"

namespace eccentra::python {
namespace {

struct CalibrationCall {
  CalibrationRequest request;
  std::optional<std::string> output;

  CalibrationCall(const py::dict& options, const FitSettings& fit) {
    std::vector<std::tuple<std::string, double, double>> free;
    std::vector<std::string> files;
    std::string edge;
    std::string pooling;
    request.settings = {fit.sigmas, {}, false, fit.bootstrap, fit.confidence};
    Keywords{options}("formula", request.formula)("free", free)("across_interval", request.across_interval)(
        "folds", request.folds)("beside", request.beside)("provisions", files)("edge", edge)(
        "pooling", pooling)("accidental", request.settings.accidental)("allow", request.allowance)(
        "name", request.name)("output", output);
    for (const auto& [name, from, to] : free) request.free.push_back({name, {from, to}});
    request.provision_files.assign(files.begin(), files.end());
    request.kind = {parse_edge(edge), parse_pooling(pooling)};
  }

  Answer answer(const CalibrationFindings& found) const {
    if (output) write_in_pieces(*output, [&](const auto& sink) { sink(found.provision_file); });
    return answer_of(found.findings, figure_json(found.figure));
  }
};

Answer calibrate_results(const SelectedResults& part, const py::dict& options, const FitSettings& fit) {
  const CalibrationCall call(options, fit);
  const py::gil_scoped_release released;
  return call.answer(calibration_findings(*part.results, part.filter, call.request));
}

/// Of the campaign in `text`, or else in the file at `path`.
Answer calibrate_own_design(Watch& watch, const std::string& path, const std::optional<std::string>& text,
                            const py::list& arrays, const Filter& filter, const py::dict& options,
                            const FitSettings& fit) {
  const CalibrationCall call(options, fit);
  std::vector<Record> records = records_in(arrays);
  CalibrationRun run{.warn = watch.warn(),
                     .note = [](const std::string&) {},
                     .next_round = [&] { return watch.on_progress(); }};
  std::string folder;
  bool notes = false;
  Keywords{options}("work", folder)("keeps", run.keeps)("backend", run.backend)("devices", run.devices)(
      "threads", run.threads)("notes", notes);
  run.folder = folder;
  if (notes) run.note = watch.note();
  const py::gil_scoped_release released;
  if (run.threads == 0) run.threads = default_threads();
  const ThreadLimit limit(run.threads);
  const InputGuard inputs;
  return call.answer(calibration_findings({text ? *text : read_campaign_text(path), path, std::move(records)},
                                          filter, call.request, run, watch.stop));
}

}  // namespace

void bind_calibration(py::module_& module) {
  module.def("calibrate_results", calibrate_results);
  module.def("calibrate_campaign", calibrate_own_design);
}

}  // namespace eccentra::python
