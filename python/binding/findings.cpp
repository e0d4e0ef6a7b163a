#include "report/findings/findings.hpp"
#include "io/provisions/provision_table.hpp"
#include "io/results/results_file.hpp"
#include "python/binding/records.hpp"
#include "report/page/report.hpp"

namespace eccentra::python {
namespace {

using Names = std::vector<std::string>;
using JsonAndText = std::pair<std::string, std::string>;

Filter filter_of(const Ranges& ranges, Patterns patterns) {
  Filter filter{patterns["records"], patterns["exclude"]};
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

/// A results file and the part of it that was asked for. It refuses to be read once the work is stopped.
class SelectedResults final : public Results {
 public:
  SelectedResults(Watch& watch, const std::string& file, const Ranges& ranges, const Patterns& patterns,
                  const std::optional<std::string>& grouping, bool equal_events, const std::string& edge,
                  const std::string& pooling)
      : watch_(watch), results_(open_results(file)), kind_{parse_edge(edge), parse_pooling(pooling)} {
    Filter filter = filter_of(ranges, patterns);
    if (grouping) filter.grouping = parse_grouping(*grouping);
    filter.equal_events = equal_events;
    selection_ = select(results_->header(), with_usual_frequency_ratios(filter));
  }

  const ResultsHeader& header() const override { return results_->header(); }

  std::vector<double> read(std::string_view variable, std::size_t record, std::size_t first,
                           std::size_t count) const override {
    watch_.check();
    return results_->read(variable, record, first, count);
  }

  std::vector<double> spectral_displacement(std::size_t record) const override {
    return results_->spectral_displacement(record);
  }

  const Selection& selection() const { return selection_; }
  const SampleKind& kind() const { return kind_; }
  Warn warn() const { return watch_.warn(); }

 private:
  Watch& watch_;
  std::unique_ptr<Results> results_;
  SampleKind kind_;
  Selection selection_;
};

FitSettings fit_settings(double sigmas, std::size_t resamples, std::uint64_t seed, double confidence,
                         double precision, const std::string& unit) {
  const bool by_recording = find_name("resample_by", unit, {"earthquake", "recording"}) == 1;
  return {
      sigmas, {.resamples = resamples, .seed = seed, .by_recording = by_recording}, confidence, precision};
}

JsonAndText json_and_text(Findings findings) { return {std::move(findings.json), std::move(findings.text)}; }

JsonAndText fit_selected(const SelectedResults& results, const FitSettings& settings) {
  return json_and_text(fit_findings(results, results.selection(), results.kind(), settings));
}

/// The formula is a Python function of `variables` if there is one, and `text` is then its title.
JsonAndText check_selected(const SelectedResults& results, const std::optional<std::string>& text,
                           const py::object& function, const Names& variables,
                           const std::optional<std::string>& provision, const Names& files,
                           const FitSettings& fit, std::optional<double> accidental, bool everywhere) {
  CheckRequest request{{},
                       provision,
                       {files.begin(), files.end()},
                       results.kind(),
                       {fit.sigmas, accidental, everywhere, fit.bootstrap, fit.confidence}};
  const auto call = [&function](const std::vector<double>& values) {
    const py::gil_scoped_acquire held;
    return function(values).cast<double>();
  };
  if (text) request.formula = function.is_none() ? Formula(*text) : Formula(*text, variables, call);
  const py::gil_scoped_release released;
  return json_and_text(check_results(results, results.selection(), request, results.warn()));
}

void report_selected(const SelectedResults& results, const std::string& source, const std::string& folder,
                     const FitSettings& fit, const std::optional<std::string>& overlay, const Names& files) {
  const StudySettings settings{.pooling = results.kind().pooling,
                               .fit = fit,
                               .overlay = choose_overlay(results.header().records, overlay),
                               .provisions = read_provisions({files.begin(), files.end()})};
  write_report(results, source, results.selection(), settings, folder);
}

}  // namespace

void bind_findings(py::module_& module) {
  using Text = const std::string&;
  py::class_<FitSettings>(module, "FitSettings").def(py::init(&fit_settings));
  py::class_<SelectedResults>(module, "SelectedResults")
      .def(py::init<Watch&, Text, const Ranges&, const Patterns&, const std::optional<std::string>&, bool,
                    Text, Text>(),
           py::keep_alive<1, 2>())
      .def("fit", fit_selected, WithoutGil())
      .def("check", check_selected)
      .def("report", report_selected, WithoutGil());
}

}  // namespace eccentra::python
