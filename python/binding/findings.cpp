#include <fmt/core.h>

#include <map>

#include "io/provisions/provision_table.hpp"
#include "io/report/report.hpp"
#include "io/results/results_file.hpp"
#include "io/tables/ductility_tables.hpp"
#include "io/tables/findings_json.hpp"
#include "io/tables/fit_tables.hpp"
#include "python/binding/binding.hpp"
#include "python/binding/watch.hpp"
#include "support/suggest.hpp"

namespace eccentra::python {
namespace {

using Names = std::vector<std::string>;
using AxisRanges = std::map<std::string, std::vector<std::pair<double, double>>>;
using JsonAndText = std::pair<std::string, std::string>;

template <class Choice>
Choice choice_named(const char* option, const std::string& name, Choice first, Choice second) {
  if (name == name_of(first)) return first;
  if (name == name_of(second)) return second;
  throw InputError(
      fmt::format("{} is '{}'; {}", option, name, suggest(name, {name_of(first), name_of(second)})));
}

/// A results file and the part of it that was asked for. It refuses to be read once the work is stopped.
class SelectedResults final : public Results {
 public:
  SelectedResults(const Watch& watch, const std::string& file, const Names& records, const Names& excluded,
                  const AxisRanges& axes, const std::string& edge, const std::string& pooling)
      : watch_(watch),
        results_(open_results(file)),
        kind_{choice_named("edge", edge, Edge::flexible, Edge::stiff),
              choice_named("pooling", pooling, Pooling::pooled, Pooling::per_record)} {
    Filter filter{records, excluded};
    for (const auto& [axis, ranges] : axes) {
      filter.axes.push_back({axis});
      for (const auto& [from, to] : ranges) filter.axes.back().intervals.push_back({from, to});
    }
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

 private:
  const Watch& watch_;
  std::unique_ptr<Results> results_;
  SampleKind kind_;
  Selection selection_;
};

FitSettings fit_settings(double sigmas, std::size_t resamples, std::uint64_t seed, double confidence,
                         double precision) {
  return {sigmas, {.resamples = resamples, .seed = seed}, confidence, precision};
}

JsonAndText fit_findings(const SelectedResults& results, const FitSettings& settings) {
  std::vector<Fit> fits;
  std::string text;
  for (const Selection& part : split_by_damping(results.selection())) {
    fits.push_back(fit_envelope(Samples(results, part, results.kind()), settings));
    text += (text.empty() ? "" : "\n") + fit_text(fits.back());
  }
  return {fit_json(fits), text};
}

JsonAndText judge_provision(const SelectedResults& results, const Provision& provision,
                            const CheckSettings& settings) {
  const py::gil_scoped_release released;
  std::vector<CheckOutcome> outcomes;
  std::string text;
  for (const Selection& part : split_by_damping(results.selection())) {
    outcomes.push_back(check_provision(provision, Samples(results, part, results.kind()), settings));
    text += (text.empty() ? "" : "\n") + check_text(provision, outcomes.back());
  }
  return {check_json(provision, outcomes), text};
}

/// Judges a Python function if there is one, else a named provision, else the formula in `text`.
JsonAndText check_findings(const SelectedResults& results, const std::string& text,
                           const py::object& function, const Names& variables,
                           const std::optional<std::string>& provision, const Names& files, double sigmas,
                           std::optional<double> accidental, bool everywhere) {
  const CheckSettings settings{sigmas, accidental, everywhere};
  if (provision)
    return judge_provision(results, find_provision(read_provisions({files.begin(), files.end()}), *provision),
                           settings);
  const auto call = [&function](const std::vector<double>& values) {
    const py::gil_scoped_acquire held;
    return function(values).cast<double>();
  };
  const Formula formula = function.is_none() ? Formula(text) : Formula(text, variables, call);
  return judge_provision(results, provision_from(formula, results.kind().edge), settings);
}

JsonAndText ductility_findings(const SelectedResults& results, double sigmas, bool everywhere) {
  std::vector<DuctilityVerdict> verdicts;
  std::string text;
  for (const Selection& part : split_by_damping(results.selection())) {
    verdicts.push_back(judge_ductility(results, part, {results.kind().pooling, sigmas, everywhere}));
    if (verdicts.back().overall.points == 0) throw InputError(ductility_sentences(verdicts.back()).front());
    text += (text.empty() ? "" : "\n") + ductility_text(verdicts.back());
  }
  return {ductility_json(verdicts), text};
}

void report_findings(const SelectedResults& results, const std::string& source, const std::string& folder,
                     const FitSettings& fit, const std::optional<std::string>& overlay, const Names& files) {
  StudySettings settings{.pooling = results.kind().pooling,
                         .fit = fit,
                         .provisions = read_provisions({files.begin(), files.end()})};
  const std::vector<RecordInfo>& records = results.header().records;
  if (overlay != "none")
    settings.overlay = overlay ? find_one_record(records, *overlay) : find_el_centro(records);
  write_report(results, source, results.selection(), settings, folder);
}

}  // namespace

void bind_findings(py::module_& module) {
  using Text = const std::string&;
  py::class_<FitSettings>(module, "FitSettings").def(py::init(&fit_settings));
  py::class_<SelectedResults>(module, "SelectedResults")
      .def(py::init<const Watch&, Text, const Names&, const Names&, const AxisRanges&, Text, Text>(),
           py::keep_alive<1, 2>())
      .def("fit", fit_findings, WithoutGil())
      .def("check", check_findings)
      .def("is_inelastic", [](const SelectedResults& results) { return is_inelastic(results.header()); })
      .def("check_ductility", ductility_findings, WithoutGil())
      .def("report", report_findings, WithoutGil());
}

}  // namespace eccentra::python
