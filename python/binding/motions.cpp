#include <algorithm>
#include <array>

#include "engine/models/linear_system.hpp"
#include "engine/motions/spectrum.hpp"
#include "python/binding/records.hpp"
#include "report/figures/figure_json.hpp"
#include "report/motions/motion_output.hpp"

namespace eccentra::python {
namespace {

/// The fields of each eccentra.Record.
py::list record_fields(Watch& watch, const std::string& table, const py::list& arrays) {
  const auto records = open_given_records(watch.warn(), table, arrays);
  py::list all;
  for (std::size_t i = 0; i < records->index().size(); ++i) {
    const auto record = [&] {
      const py::gil_scoped_release released;
      return records->load(i);
    }();
    all.append(fields_of(*record));
  }
  return all;
}

std::string spectra_as_json(Watch& watch, const std::string& table, const py::list& arrays,
                            const std::optional<std::vector<double>>& periods,
                            const std::vector<double>& dampings, bool agency, bool rotd, bool as_figure) {
  std::vector<Oscillators> families;
  for (const double damping : dampings) {
    families.push_back(
        {periods.value_or(usual_periods()), damping, agency ? PeakRule::agency : PeakRule::continuous});
    validate(families.back());
  }
  const auto records = open_given_records(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  const std::vector<ResponseSpectrum> spectra = response_spectra(*records, families, rotd, watch.warn());
  return as_figure ? figure_json(spectrum_figure(spectra)) : spectra_json(spectra);
}

std::string records_figure(Watch& watch, const std::string& table, const py::list& arrays) {
  const auto records = open_given_records(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  return figure_json(accelerogram_figure(*records));
}

SolverSettings solver_in(const py::dict& solver) {
  SolverSettings settings;
  settings.method = parse_method(solver["method"].cast<std::string>());
  settings.interpolation = parse_interpolation(solver["interpolation"].cast<std::string>());
  settings.tolerance = solver["tolerance"].cast<double>();
  settings.substeps = solver["substeps"].cast<std::optional<int>>();
  return settings;
}

/// The records' names, the frequencies and the peaks.
/// @param systems  For each: mass, stiffness, influence, outputs and damping.
/// @param matrices  The damping matrix of each, or none at all.
py::tuple linear_peaks(Watch& watch, const std::string& table, const py::list& arrays,
                       const std::vector<std::array<py::object, 5>>& systems,
                       const std::vector<py::object>& matrices, std::optional<std::size_t> modes,
                       const py::dict& solver) {
  const SolverSettings settings = solver_in(solver);
  std::vector<LinearSystem> views;
  views.reserve(systems.size());
  for (const auto& parts : systems)
    views.push_back({doubles_in(parts[0]), doubles_in(parts[1]), doubles_in(parts[2]), doubles_in(parts[3]),
                     doubles_in(parts[4]), modes});
  std::vector<std::span<const double>> dampers(matrices.size());
  std::ranges::transform(matrices, dampers.begin(),
                         [](const py::object& matrix) { return doubles_in(matrix); });
  const auto records = open_given_records(watch.warn(), table, arrays);
  ModalBatch batch;
  std::vector<double> peaks;
  if (!dampers.empty()) {
    const py::gil_scoped_release released;
    std::vector<DampedForm> forms;
    for (const LinearSystem& view : views) {
      check_interrupt();
      const std::vector<double>& own =
          forms.emplace_back(damped_form(view, dampers.at(forms.size()))).frequencies;
      if (own.size() != forms.front().frequencies.size())
        throw InputError("the systems differ in their number of modes; pass them one at a time");
      batch.frequency.insert(batch.frequency.end(), own.begin(), own.end());
    }
    peaks = damped_peaks(std::move(forms), *records, settings);
  } else {
    const py::gil_scoped_release released;
    for (const LinearSystem& view : views) {
      check_interrupt();
      const ModalBatch one = modal_form(view);
      if (batch.size() == 0) batch = {.modes = one.modes, .outputs = one.outputs};
      if (one.modes != batch.modes)
        throw InputError(
            "the systems differ in their number of modes; set modes, or pass them one at a time");
      batch.append(one, 0);
    }
    peaks = system_peaks(batch, *records, settings);
  }
  py::list names;
  for (const RecordInfo& record : records->index()) names.append(text_of(record.name));
  return py::make_tuple(names, bytes_of(batch.frequency), bytes_of(peaks));
}

}  // namespace

void bind_motions(py::module_& module) {
  module.def("read_records", record_fields);
  module.def("spectra", spectra_as_json);
  module.def("records_figure", records_figure);
  module.def("peaks", linear_peaks);
}

}  // namespace eccentra::python
