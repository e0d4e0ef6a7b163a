#include "report/tables/export_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "engine/statistics/fit.hpp"
#include "engine/statistics/variable_samples.hpp"
#include "records/text/strings.hpp"
#include "report/tables/fragility_output.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

/// The edges whose peaks the results hold.
std::vector<Edge> stored_edges(const Results& results) {
  if (!describe(results.header()).edges) return {};
  const EdgeReader reader(results);
  std::vector<Edge> edges{Edge::flexible, Edge::stiff};
  std::erase_if(edges, [&](Edge edge) { return !reader.has(edge); });
  return edges;
}

/// The ratio and the effective eccentricity of each edge of one system.
void add_edge_cells(CsvRows& rows, const Results& results, const EdgeReader& reader, std::size_t record,
                    std::size_t system, double spectral, const std::vector<Edge>& edges) {
  const ResultsHeader& header = results.header();
  const auto peak = [&](std::string_view variable) { return results.read(variable, record, system, 1)[0]; };
  const Section section = reader.section(system);
  const std::optional<std::string>& stored = reader.variables().uncoupled;
  const double uncoupled =
      stored ? peak(*stored) : usable_spectral_displacement(spectral, header.records[record]);
  if (header.grid.storeys() > 1) rows.add(section.eccentricity);
  const std::size_t slice_size = header.grid.slice_size();
  const bool lost = reader.lost(record, system / slice_size, std::array{system % slice_size}).front();
  for (const Edge edge : edges) {
    const double ratio = peak(reader.variable(edge)) / uncoupled;
    for (const double value : {ratio, effective_eccentricity(edge, ratio, section)})
      uncoupled > 0 && !lost ? rows.add(value)
                             : rows.add("");  // shaken wholly across, the storey has no shear
  }
}

void add_metadata_cells(CsvRows& rows, const RecordMetadata& metadata) {
  for (const MetadataText& field : metadata_texts) rows.add(metadata.*field.member);
  for (const MetadataNumber& field : metadata_numbers) {
    const std::optional<double> number = metadata.*field.member;
    number ? rows.add(*number) : rows.add("");
  }
}

void add_record_rows(CsvRows& rows, const Results& results, const Selection& selection, std::size_t record,
                     const std::vector<Edge>& edges, bool with_metadata) {
  const ResultsHeader& header = results.header();
  const Grid& grid = header.grid;
  const auto reader = edges.empty() ? std::nullopt : std::optional(EdgeReader(results));
  const std::vector<double> spectrum = results.spectral_displacement(record);
  for (SelectedSystems systems(grid, selection); !systems.done(); systems.next()) {
    rows.add(header.records[record].name);
    for (std::size_t axis = 0; axis < grid.axes.size(); ++axis)
      rows.add(grid.axes[axis].values[systems.position(axis)]);
    for (const Quantity& variable : header.variables)
      rows.add(results.read(variable.name, record, systems.index(), 1)[0]);
    const double uncoupled = spectrum[systems.position(0) * grid.periods().size() + systems.position(1)];
    rows.add(uncoupled);
    if (reader) add_edge_cells(rows, results, *reader, record, systems.index(), uncoupled, edges);
    if (with_metadata) add_metadata_cells(rows, header.records[record].metadata);
    rows.end_row();
  }
}

void end_with_headings(CsvRows& rows, const ExportRequest& request) {
  for (const char* heading :
       {"samples", "mean", "sigma", "k", "mean_minus_k_sigma", "mean_plus_k_sigma", "minimum", "maximum"})
    rows.add(heading);
  for (const double level : request.percentiles) rows.add(fmt::format("p{}", level));
  rows.end_headings();
}

/// What a cell has too few samples for is left blank.
void end_with_statistics(CsvRows& rows, const Summary& summary,
                         const std::vector<std::vector<double>>& percentiles, double sigmas,
                         std::size_t cell) {
  rows.add(std::to_string(summary.samples[cell]));
  const double mean = summary.mean[cell];
  const double spread = sigmas * summary.sigma[cell];
  std::vector values{mean,
                     summary.sigma[cell],
                     sigmas,
                     mean - spread,
                     mean + spread,
                     summary.minimum[cell],
                     summary.maximum[cell]};
  for (const std::vector<double>& level : percentiles) values.push_back(level[cell]);
  for (const double value : values) std::isfinite(value) ? rows.add(value) : rows.add("");
  rows.end_row();
}

void add_summary_rows(CsvRows& rows, const Samples& all_cases, std::size_t index,
                      const ExportRequest& request) {
  const Samples samples = all_cases.in_case(index);
  std::vector<double> place;
  samples.cases().grid.point(index, place);
  const Basis basis = basis_of(samples, request.sigmas);
  const auto percentiles = cell_percentiles(samples, request.percentiles);
  // One small group must not stop the others.
  const Summary summary = rows.has_lead() ? summarise_sparse(samples) : summarise(samples);
  const Plane& plane = summary.plane;
  for (std::size_t cell = 0; cell < plane.cells(); ++cell) {
    rows.add(basis.damping);
    for (const double value : place) rows.add(value);
    rows.add(name_of(summary.edge));
    rows.add(basis.kind.measure == Measure::displacement_ratio ? "ratio" : "effective_eccentricity");
    rows.add(plane.eccentricity_at(cell));
    rows.add(plane.frequency_ratio_at(cell));
    rows.add(name_of(request.pooling));
    end_with_statistics(rows, summary, percentiles, request.sigmas, cell);
  }
}

void add_analyses(CsvRows& rows, const Results& results, const Selection& selection) {
  const ResultsHeader& header = results.header();
  require_statuses(header, describe(header));
  const std::vector<Edge> edges = stored_edges(results);
  const bool with_metadata = std::ranges::any_of(
      header.records, [](const RecordInfo& record) { return record.metadata != RecordMetadata{}; });
  rows.add("record");
  for (const Axis& axis : header.grid.axes) rows.add(axis.quantity.name);
  for (const Quantity& variable : header.variables) rows.add(variable.name);
  rows.add("spectral_displacement");
  if (!edges.empty() && header.grid.storeys() > 1) rows.add("static_eccentricity");
  for (const Edge edge : edges) {
    rows.add(name_of(edge) + "_ratio");
    rows.add(name_of(edge) + "_effective_eccentricity");
  }
  if (with_metadata)
    for (const std::string& name : metadata_names()) rows.add(name);
  rows.end_headings();
  for (const std::size_t record : selection.records)
    add_record_rows(rows, results, selection, record, edges, with_metadata);
}

void add_edge_summary(CsvRows& rows, const Results& results, const Selection& selection,
                      const ExportRequest& request) {
  std::vector<Edge> edges = stored_edges(results);
  if (request.edge || edges.empty()) edges = {request.edge.value_or(Edge::flexible)};
  rows.add("damping");
  const Samples any(results, selection, {edges.front()});
  for (const Axis& axis : any.cases().grid.axes) rows.add(axis.quantity.name);
  for (const char* heading : {"edge", "quantity", "eccentricity", "frequency_ratio", "pooling"})
    rows.add(heading);
  end_with_headings(rows, request);
  for (const Selection& part : split_by_damping(selection))
    for (const Edge edge : edges)
      for (const Measure measure : {Measure::displacement_ratio, Measure::effective_eccentricity}) {
        const Samples samples(results, part, {edge, request.pooling, measure});
        for (std::size_t index = 0; index < samples.cases().size(); ++index)
          add_summary_rows(rows, samples, index, request);
      }
}

void add_variable_summary(CsvRows& rows, const VariableSamples& samples, const ExportRequest& request) {
  validate_sigmas(request.sigmas);
  const auto percentiles = cell_percentiles(samples, request.percentiles);
  Summary summary = summarise_cells(samples);
  const auto outcomes = samples.outcomes();
  for (const Axis& axis : samples.grid().axes) rows.add(axis.quantity.name);
  for (const char* heading : {"collapsed", "unconverged"}) rows.add(heading);
  if (samples.is_censored()) rows.add("censored");
  end_with_headings(rows, request);
  std::vector<double> place;
  for (std::size_t cell = 0; cell < samples.cells(); ++cell) {
    samples.grid().point(cell, place);
    for (const double value : place) rows.add(value);
    for (const Outcome outcome : {Outcome::collapsed, Outcome::unconverged})
      rows.add(std::to_string(outcomes[cell][static_cast<std::size_t>(outcome)]));
    if (samples.is_censored()) {
      // Censored values leave a lower bound on the mean and on each percentile, but none on sigma.
      const std::size_t censored =
          samples.size() - outcomes[cell][static_cast<std::size_t>(Outcome::collapsed)];
      rows.add(std::to_string(censored));
      if (censored > 0) summary.sigma[cell] = NAN;
    }
    end_with_statistics(rows, summary, percentiles, request.sigmas, cell);
  }
}

/// A row for each record and building, with the angle that is critical for one variable.
void add_critical_angles(CsvRows& rows, const Results& results, const Selection& selection,
                         const ExportRequest& request) {
  std::vector<std::string> by;
  for (const Axis& axis : results.header().grid.axes)
    if (role_of(axis.quantity) != Role::motion) by.push_back(axis.quantity.name);
  const VariableSamples samples(results, selection, request.variable.value(), by, request.reading);
  rows.add("record");
  for (const std::string& name : by) rows.add(name);
  for (const std::string& name :
       {std::string("critical_angle"), samples.variable() + (request.reading.relative ? "_ratio" : ""),
        std::string("status")})
    rows.add(name);
  rows.end_headings();
  std::vector<double> place;
  samples.for_each_analysis(0, samples.cells(),
                            [&](std::size_t record, std::size_t cell, const VariableSamples::Analysed& one) {
                              rows.add(results.header().records[record].name);
                              samples.grid().point(cell, place);
                              for (const double value : place) rows.add(value);
                              rows.add(one.angle);
                              std::isnan(one.value) ? rows.add("") : rows.add(one.value);
                              rows.add(std::to_string(static_cast<int>(one.outcome)));
                              rows.end_row();
                            });
}

void add_table(CsvRows& rows, const Results& results, const Selection& selection,
               const ExportRequest& request) {
  if (!request.summary && request.reading.critical)
    return add_critical_angles(rows, results, selection, request);
  if (!request.summary) return add_analyses(rows, results, selection);
  if (request.variable) {
    const std::vector<std::string> by = axes_kept_apart(request.by, results.header().grid, request.reading);
    return add_variable_summary(
        rows, VariableSamples(results, selection, *request.variable, by, request.reading), request);
  }
  if (!describe(results.header()).collapse) return add_edge_summary(rows, results, selection, request);
  if (request.edge || !request.percentiles.empty())
    throw InputError(
        "the summary of a search for collapse is each building's fragility, which has no edge and no "
        "percentiles; for percentiles, add " +
        mention::option("variable", "NAME"));
  require_no_statistic(request.pooling, request.sigmas);
  add_fragility_rows(rows, study_collapse(CollapseReader(results, selection), {}));
}

}  // namespace

void validate(const ExportRequest& request) {
  if (!request.summary && (request.edge || !request.percentiles.empty() ||
                           request.pooling != Pooling::pooled || request.sigmas != 1))
    throw InputError(fmt::format("{}, {}, {} and {} shape a summary; add {}", mention::option("edge"),
                                 mention::option("percentiles"), mention::option("pooling"),
                                 mention::option("sigmas"), mention::toggle("summary")));
  if (request.by && !request.variable)
    throw InputError(fmt::format("{} groups a variable; add {}", mention::option("by"),
                                 mention::option("variable", "NAME")));
  if ((request.reading.relative || request.reading.critical) && !request.variable)
    throw InputError(fmt::format("{} and {} are of one variable; add {}", mention::toggle("relative"),
                                 mention::toggle("critical_angle"), mention::option("variable", "NAME")));
  if (request.variable && ((!request.summary && (!request.reading.critical || request.by)) || request.edge ||
                           request.pooling != Pooling::pooled))
    throw InputError(fmt::format("{} needs {}, and takes {} in place of {} and {}",
                                 mention::option("variable"), mention::toggle("summary"),
                                 mention::option("by"), mention::option("edge"), mention::option("pooling")));
}

void export_results(const Results& results, const Selection& selection, const ExportRequest& request,
                    const TextSink& sink) {
  validate(request);
  if (!request.summary && selection.equal_events)
    throw InputError(fmt::format("{} shapes a summary; add {}", mention::toggle("equal_events"),
                                 mention::toggle("summary")));
  CsvRows rows(sink);
  if (selection.groups.empty()) add_table(rows, results, selection, request);
  for (const RecordGroup& group : selection.groups) {
    rows.lead_with("group", group.name);
    add_table(rows, results, within_group(selection, group), request);
  }
  rows.flush();
}

}  // namespace eccentra
