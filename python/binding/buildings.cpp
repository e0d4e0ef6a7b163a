#include "python/binding/buildings.hpp"

#include "report/figures/figure_json.hpp"
#include "report/findings/building_findings.hpp"
#include "report/findings/yielding_findings.hpp"

namespace eccentra::python {
namespace {

using Table = const std::optional<std::string>&;

/// The building in `text`, or else the one in the file at `path`.
OpenBuilding open_given(Watch& watch, const std::string& path, Table text,
                        const std::optional<std::string>& model, std::optional<double> damping) {
  const auto read = [&](const Warn& warn) {
    return text ? parse_building(*text, "building", "", warn) : read_building(path, warn);
  };
  return open_building(read, model, damping, watch.warn());
}

Answer modes_of(const OpenBuilding& open, Watch& watch, std::optional<int> count) {
  warn_if_not_elastic(open, watch.warn(), true);
  const std::vector<NaturalMode> modes = open.structure.modes();
  return answer_of(modes_findings(open, modes, count, Wanted::both),
                   figure_json(modes_exhibit(open, modes, count)));
}

Answer spectrum_of(const OpenBuilding& open, Watch& watch, Table table, const py::list& arrays,
                   const py::dict& options) {
  ModalRequest request;
  Keywords{options}("direction", request.direction)("rule", request.rule)("provision", request.provisions)(
      "provisions", request.provision_files)("members", request.members)(
      "mass_shift", request.cases.mass_shift)("orientations", request.cases.orientations)(
      "drift_limit", request.drift.limit);
  const auto records = records_given(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  return answer_of(modal_findings(open, request, records, Wanted::both, watch.warn()));
}

/// Whether the figure is to be that of the frames.
bool wants_hinges(const OpenBuilding& open, const py::dict& options) {
  bool hinges = false;
  Keywords{options}("hinges", hinges);
  if (hinges) require_hinges(open);
  return hinges;
}

}  // namespace

std::shared_ptr<const RecordSet> records_given(const Warn& warn, Table table, const py::list& arrays) {
  return table ? open_given_records(warn, *table, arrays) : nullptr;
}

ShakingRequest shaking_given(Watch& watch, const py::dict& options) {
  ShakingRequest request;
  Keywords{options}("direction", request.direction)("angle", request.angle)("pairs", request.pairs)(
      "tolerance", request.tolerance)("mass_shift", request.cases.mass_shift)(
      "orientations", request.cases.orientations)("drift_limit", request.drift.limit)("drift_of",
                                                                                      request.drift.of);
  if (options.contains("members")) Keywords{options}("members", request.members);
  RecordHardware& hardware = request.hardware;
  if (options.contains("backend"))
    Keywords{options}("backend", hardware.backend)("devices", hardware.devices)("threads", hardware.threads);
  hardware.progress = [show = watch.on_progress()](std::size_t done, std::size_t total) {
    show(counted_progress(done, total));
  };
  hardware.warn = watch.warn();
  return request;
}

namespace {

Answer pushover_of(const OpenBuilding& open, Watch& watch, const py::dict& options) {
  PushoverRequest request;
  Keywords{options}("direction", request.direction)("reverse", request.reverse)("pattern", request.pattern)(
      "eccentricity", request.eccentricity)("to_ductility", request.to_ductility);
  const bool hinges = wants_hinges(open, options);
  const py::gil_scoped_release released;
  const PushoverFindings found = push(open, request, watch.warn());
  return answer_of(pushover_findings(open, found, Wanted::both),
                   figure_json(hinges ? pushover_hinges(found) : pushover_figure(found.pushed)));
}

Answer collapse_of(const OpenBuilding& open, Watch& watch, Table table, const py::list& arrays,
                   const py::dict& options, const FitSettings& fit) {
  CollapseRequest request{
      .shaking = shaking_given(watch, options), .fit = fit, .margin = margin_given(options)};
  Keywords{options}("highest", request.highest)("period", request.period)("equal_events",
                                                                          request.equal_events);
  const bool hinges = wants_hinges(open, options);
  validate(open, request);
  const auto records = records_given(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  const CollapseFindings found = collapse_findings(open, request, records, Wanted::both, watch.warn());
  return answer_of(found.findings, figure_json(hinges ? found.hinges : found.figure));
}

ShakenBuilding shake(const OpenBuilding& open, Watch& watch, Table table, const py::list& arrays,
                     const py::dict& options) {
  const ShakingRequest request = shaking_given(watch, options);
  const auto records = records_given(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  return {open, request, records, watch.warn()};
}

/// As CSV.
std::string series_of(const ShakenBuilding& shaken, std::optional<int> storey) {
  std::string text;
  shaken.write_series(shaken.series_storey(storey, "series()"),
                      [&](std::string_view piece) { text += piece; });
  return text;
}

std::string floor_spectra_of(const ShakenBuilding& shaken, std::optional<int> storey,
                             std::vector<double> periods, double damping) {
  std::string text;
  shaken.write_floor_spectra(storey, {std::move(periods), damping},
                             [&](std::string_view piece) { text += piece; });
  return text;
}

std::string loops_of(const ShakenBuilding& shaken, std::optional<int> storey) {
  return figure_json(shaken.loops(shaken.series_storey(storey, "loops()")));
}

}  // namespace

void bind_buildings(py::module_& module) {
  module.def("open_building", open_given, WithoutGil());
  py::class_<ShakenBuilding>(module, "ShakenBuilding")
      .def(
          "peaks",
          [](const ShakenBuilding& shaken, bool hinges) {
            const std::string figure = hinges ? figure_json(shaken.hinges()) : "";
            return answer_of(shaken.peaks(Wanted::both), figure);
          },
          WithoutGil())
      .def("series", series_of, WithoutGil())
      .def("floor_spectra", floor_spectra_of, WithoutGil())
      .def("loops", loops_of, WithoutGil());
  py::class_<OpenBuilding>(module, "OpenBuilding")
      .def("storeys", [](const OpenBuilding& open) { return open.structure.storeys(); })
      .def(
          "warn_if_not_elastic",
          [](const OpenBuilding& open, Watch& watch) { warn_if_not_elastic(open, watch.warn()); },
          WithoutGil())
      .def("modes", modes_of, WithoutGil())
      .def(
          "static", [](const OpenBuilding& open) { return answer_of(static_findings(open, Wanted::both)); },
          WithoutGil())
      .def(
          "eccentricity",
          [](const OpenBuilding& open, Watch& watch) {
            return answer_of(eccentricity_findings(open, Wanted::both, watch.warn()));
          },
          WithoutGil())
      .def("spectrum", spectrum_of)
      .def("pushover", pushover_of)
      .def("collapse", collapse_of)
      .def("shake", shake, py::keep_alive<0, 1>());
}

}  // namespace eccentra::python
