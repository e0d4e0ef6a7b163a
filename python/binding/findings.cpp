#include "report/findings/findings.hpp"

#include "io/campaign/campaign_file.hpp"
#include "io/output/staging.hpp"
#include "io/provisions/provision_table.hpp"
#include "io/results/results_file.hpp"
#include "python/binding/selected.hpp"
#include "report/figures/figure_json.hpp"
#include "report/findings/plot_findings.hpp"
#include "report/page/report.hpp"
#include "report/tables/export_csv.hpp"

namespace eccentra::python {
namespace {

using Names = std::vector<std::string>;
using Text = const std::string&;

FitSettings fit_settings(double sigmas, std::size_t resamples, std::uint64_t seed, double confidence,
                         double precision, Text unit) {
  const bool by_recording = find_name("resample_by", unit, {"earthquake", "recording"}) == 1;
  return {
      sigmas, {.resamples = resamples, .seed = seed, .by_recording = by_recording}, confidence, precision};
}

/// The records are those of the campaign in `text`, or else at `path`, or else of the results' own.
SelectedResults selected_results(Watch& watch, Text file, const Filter& filter,
                                 const std::optional<std::string>& path,
                                 const std::optional<std::string>& text, const py::list& arrays) {
  SelectedResults part{watch.warn(), open_results(file), filter};
  if (text || path)
    part.campaign = [=, warn = part.warn, records = records_in(arrays)] {
      return text ? parse_campaign(*text, "", warn, records) : read_campaign(path.value(), warn);
    };
  return part;
}

Answer fit_selected(const SelectedResults& part, Text edge, Text pooling, const FitSettings& settings) {
  return answer_of(fit_findings(*part.results, part.for_statistics(),
                                {parse_edge(edge), parse_pooling(pooling)}, settings));
}

/// The formula is a Python function of `variables` if there is one, and `text` is then its title.
Answer check_selected(const SelectedResults& part, Text edge, Text pooling,
                      const std::optional<std::string>& text, const py::object& function,
                      const Names& variables, const std::optional<std::string>& provision, const Names& files,
                      const FitSettings& fit, std::optional<double> accidental, bool everywhere,
                      std::optional<double> allowance) {
  CheckRequest request{{},
                       provision,
                       {files.begin(), files.end()},
                       {parse_edge(edge), parse_pooling(pooling)},
                       {fit.sigmas, accidental, everywhere, fit.bootstrap, fit.confidence},
                       allowance,
                       part.records()};
  const auto call = [&function](const std::vector<double>& values) {
    const py::gil_scoped_acquire held;
    return function(values).cast<double>();
  };
  if (text) request.formula = function.is_none() ? Formula(*text) : Formula(*text, variables, call);
  const py::gil_scoped_release released;
  return answer_of(check_results(*part.results, part.for_statistics(), request, part.warn));
}

StudySettings study_settings(const SelectedResults& part, Text pooling, const FitSettings& fit,
                             const std::optional<std::string>& overlay, const Names& files) {
  return {parse_pooling(pooling),
          fit,
          choose_overlay(part.results->header().records, overlay),
          read_provisions({files.begin(), files.end()}),
          0,
          part.records()};
}

void report_selected(const SelectedResults& part, Text source, Text folder, Text pooling,
                     const FitSettings& fit, const std::optional<std::string>& overlay, const Names& files,
                     double allowance) {
  StudySettings settings = study_settings(part, pooling, fit, overlay, files);
  settings.allowance = allowance;
  write_report(*part.results, source, part.for_statistics(), settings, folder, part.warn);
}

FigureTexts figures_selected(const SelectedResults& part, Text pooling, const FitSettings& fit,
                             const std::optional<std::string>& overlay, const Names& files) {
  return figure_texts(report_figures(*part.results, part.for_statistics(),
                                     study_settings(part, pooling, fit, overlay, files)));
}

void export_selected(const SelectedResults& part, const py::dict& options, Text file) {
  ExportRequest request;
  std::optional<std::string> edge;
  std::string pooling;
  Keywords{options}("summary", request.summary)("edge", edge)("variable", request.variable)("by", request.by)(
      "percentiles", request.percentiles)("pooling", pooling)("sigmas", request.sigmas)(
      "relative", request.reading.relative)("critical_angle", request.reading.critical);
  if (edge) request.edge = parse_edge(*edge);
  request.pooling = parse_pooling(pooling);
  const py::gil_scoped_release released;
  write_in_pieces(file,
                  [&](const TextSink& sink) { export_results(*part.results, part.whole(), request, sink); });
}

Answer plot_selected(const SelectedResults& part, const py::dict& options) {
  PlotRequest request;
  Keywords{options}("variable", request.variable)("against", request.against)("by", request.by)(
      "sigmas", request.sigmas)("relative", request.reading.relative)("critical_angle",
                                                                      request.reading.critical);
  const py::gil_scoped_release released;
  const PlotFindings found = plot_findings(*part.results, part.whole(), request, part.warn);
  return answer_of(found.findings, figure_json(found.figure));
}

/// The keywords that choose part of a results file.
Filter filter_of(const Ranges& ranges, Patterns patterns, const std::optional<std::string>& grouping,
                 bool equal_events) {
  Filter filter{
      .records = patterns["records"], .excluded = patterns["exclude"], .equal_events = equal_events};
  if (grouping) filter.grouping = parse_grouping(*grouping);
  for (const auto& [name, wanted] : patterns)
    if (name != "records" && name != "exclude") filter.metadata.push_back(metadata_filter(name, wanted, {}));
  for (const auto& [name, wanted] : ranges) {
    const MetadataFilter numbers = metadata_filter(name, {}, wanted);
    if (find_metadata_number(numbers.field) != nullptr) {
      filter.metadata.push_back(numbers);
    } else {
      filter.axes.push_back({name, numbers.intervals});
    }
  }
  return filter;
}

}  // namespace

void bind_findings(py::module_& module) {
  py::class_<FitSettings>(module, "FitSettings").def(py::init(&fit_settings));
  py::class_<Filter>(module, "Filter").def(py::init(&filter_of));
  py::class_<SelectedResults>(module, "SelectedResults")
      .def(py::init(&selected_results), py::keep_alive<1, 2>())
      .def("fit", fit_selected, WithoutGil())
      .def("check", check_selected)
      .def("report", report_selected, WithoutGil())
      .def("figures", figures_selected, WithoutGil())
      .def("plot", plot_selected)
      .def("export", export_selected);
}

}  // namespace eccentra::python
