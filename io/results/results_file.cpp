#include "io/results/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <span>
#include <sstream>

#include "io/results/chunking.hpp"
#include "io/results/format.hpp"
#include "io/results/sources.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"
#include "support/interrupt.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

hdf5::Handle open_dataset(hid_t file, const std::string& name) {
  return hdf5::Handle(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
}

hdf5::Handle open_shaped(hid_t file, const std::string& name, const hdf5::Shape& shape) {
  hdf5::Handle dataset = open_dataset(file, name);
  if (hdf5::shape_of(dataset) != shape) throw hdf5::Failure(name + " does not match its coordinates");
  return dataset;
}

std::size_t column_length(hid_t file, const std::string& name) {
  const hdf5::Shape shape = hdf5::shape_of(open_dataset(file, name));
  if (shape.size() != 1 || shape[0] == 0) throw hdf5::Failure(name + " is not a list of values");
  return shape[0];
}

template <class Number>
std::vector<Number> read_column(hid_t file, const std::string& name, std::size_t length) {
  std::vector<Number> values(length);
  hdf5::checked(H5Dread(open_shaped(file, name, {length}), hdf5::native_type<Number>(), H5S_ALL, H5S_ALL,
                        H5P_DEFAULT, values.data()));
  if (!std::all_of(values.begin(), values.end(), [](Number x) { return std::isfinite(x); }))
    throw hdf5::Failure(name + " holds a value that is not finite");
  return values;
}

/// The datasets that a root attribute lists.
std::vector<Quantity> read_quantities(hid_t file, const std::string& attribute) {
  std::vector<Quantity> quantities;
  std::istringstream names(hdf5::read_text(file, attribute));
  for (std::string name; names >> name;) {
    const hdf5::Handle dataset = open_dataset(file, name);
    const std::string units = hdf5::has_attribute(dataset, "units") ? hdf5::read_text(dataset, "units") : "";
    quantities.push_back({name, units, hdf5::read_text(dataset, "long_name")});
  }
  return quantities;
}

Grid read_stored_grid(hid_t file) {
  Grid grid;
  for (const Quantity& axis : read_quantities(file, "grid_axes"))
    grid.axes.push_back({axis, read_column<double>(file, axis.name, column_length(file, axis.name))});
  if (grid.axes.size() < 2 || grid.axes[0].quantity.name != "damping" ||
      grid.axes[1].quantity.name != "period")
    throw hdf5::Failure("the grid does not start with damping and period");
  return grid;
}

void read_record_metadata(hid_t file, std::vector<RecordInfo>& records) {
  const auto column = [&](std::string_view field) {
    const std::string name = results_format::column_name(field);
    return hdf5::checked(H5Lexists(file, name.c_str(), H5P_DEFAULT)) > 0
               ? std::optional(open_shaped(file, name, {records.size()}))
               : std::nullopt;
  };
  for (const MetadataText& field : metadata_texts)
    if (const auto dataset = column(field.name)) {
      const std::vector<std::string> texts = hdf5::read_texts(*dataset);
      for (std::size_t r = 0; r < records.size(); ++r) records[r].metadata.*field.member = texts[r];
    }
  std::vector<double> values(records.size());
  for (const MetadataNumber& field : metadata_numbers)
    if (const auto dataset = column(field.name)) {
      hdf5::checked(H5Dread(*dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
      for (std::size_t r = 0; r < records.size(); ++r)
        if (std::isfinite(values[r])) records[r].metadata.*field.member = values[r];
    }
}

std::vector<RecordInfo> read_record_table(hid_t file) {
  std::vector<RecordInfo> records(column_length(file, "record"));
  const std::size_t count = records.size();
  const auto texts = [&](const char* name) { return hdf5::read_texts(open_shaped(file, name, {count})); };
  const auto fill = [&](auto field, const auto& values) {
    for (std::size_t r = 0; r < count; ++r) records[r].*field = values[r];
  };
  fill(&RecordInfo::name, texts("record"));
  fill(&RecordInfo::source, texts("record_source"));
  fill(&RecordInfo::group, texts("record_group"));
  fill(&RecordInfo::processing, texts("record_processing"));
  fill(&RecordInfo::synthetic, read_column<int>(file, "record_synthetic", count));
  fill(&RecordInfo::checksum, read_column<std::uint64_t>(file, "record_checksum", count));
  fill(&RecordInfo::dt, read_column<double>(file, "record_dt", count));
  fill(&RecordInfo::samples, read_column<std::uint64_t>(file, "record_samples", count));
  fill(&RecordInfo::pga, read_column<double>(file, "record_pga", count));
  read_record_metadata(file, records);
  return records;
}

SolverSettings read_stored_solver(hid_t file) {
  SolverSettings solver{.method = parse_method(hdf5::read_text(file, "method")),
                        .tolerance = hdf5::read_number<double>(file, "tolerance"),
                        .interpolation = parse_interpolation(hdf5::read_text(file, "interpolation")),
                        .precision = parse_precision(hdf5::read_text(file, "precision")),
                        .beta = hdf5::read_number<double>(file, "beta"),
                        .gamma = hdf5::read_number<double>(file, "gamma")};
  if (hdf5::has_attribute(file, "substeps")) solver.substeps = hdf5::read_number<int>(file, "substeps");
  if (hdf5::has_attribute(file, "bank")) solver.bank = parse_bank(hdf5::read_text(file, "bank"));
  return solver;
}

ModelOptions read_model_options(hid_t file) {
  ModelOptions options;
  if (!hdf5::has_attribute(file, "model_options")) return options;
  std::istringstream names(hdf5::read_text(file, "model_options"));
  for (std::string name; names >> name;) options[name] = hdf5::read_text(file, "model_" + name);
  return options;
}

bool holds_single(hid_t file) {
  const std::vector<Quantity> variables = read_quantities(file, "outputs");
  return !variables.empty() &&
         H5Tget_size(hdf5::Handle(H5Dget_type(open_dataset(file, variables.front().name)))) == sizeof(float);
}

void verify_format(hid_t file, const std::string& path) {
  if (!hdf5::has_attribute(file, "format") || hdf5::read_text(file, "format") != results_format::format_name)
    throw InputError(
        path, "an HDF5 file, but not a results file; give one that " + mention::command("run") + " wrote");
  const int stored = hdf5::read_number<int>(file, "format_version");
  if (stored > results_format::version)
    throw InputError(path, fmt::format("format version {} is newer than version {}, which this program "
                                       "reads; use a newer eccentra",
                                       stored, results_format::version));
  if (stored < 1) throw hdf5::Failure(fmt::format("there is no format version {}", stored));
}

void verify_text(hid_t file, const std::string& path, const std::string& campaign_text) {
  if (!hdf5::has_attribute(file, "text_checksum")) return;
  std::array<std::uint64_t, 3> seal{};
  hdf5::read_attribute(file, "text_checksum", H5T_NATIVE_UINT64, seal.size(), seal.data());
  if (H5Dget_offset(open_dataset(file, "record")) != seal[0]) return;  // rearranged, as by h5repack
  if (results_format::text_checksum(path, seal[0], seal[1], campaign_text) != seal[2])
    throw hdf5::Failure(
        "its text fails its checksum; if you edited it on purpose, delete the attribute text_checksum");
}

ResultsHeader read_results_header(hid_t file, const std::string& path) {
  verify_format(file, path);
  const std::string campaign_text = hdf5::read_text(file, "campaign_text");
  verify_text(file, path, campaign_text);
  return {.model = hdf5::read_text(file, "model"),
          .grid = read_stored_grid(file),
          .variables = read_quantities(file, "outputs"),
          .records = read_record_table(file),
          .solver = read_stored_solver(file),
          .campaign_text = campaign_text,
          .campaign_path = hdf5::read_text(file, "campaign_path"),
          .backend = hdf5::read_text(file, "backend"),
          .program_version = hdf5::read_text(file, "program_version"),
          .model_options = read_model_options(file),
          .stored_in_single = holds_single(file)};
}

/// One array of the file, which keeps the chunk that it read last.
class StoredArray {
 public:
  StoredArray(hid_t file, const std::string& name, const hdf5::Shape& shape)
      : name_(name), dataset_(open_shaped(file, name, shape)), chunking_(shape) {}

  std::vector<double> read(std::size_t first, std::size_t count) {
    std::vector<double> values;
    values.reserve(count);
    while (values.size() < count) {
      const std::size_t next = first + values.size();
      if (!chunk_.holds(next)) load(chunking_.chunk_at(next));
      const auto rest = std::span(held_).subspan(next - chunk_.first);
      const auto piece = rest.first(std::min(rest.size(), count - values.size()));
      values.insert(values.end(), piece.begin(), piece.end());
    }
    return values;
  }

 private:
  void load(hdf5::Chunk chunk) {
    chunk_ = {};
    held_.resize(chunk.count);
    hdf5::prepare_library();
    hdf5::read_chunk(dataset_, chunk, held_.data());
    if (!std::all_of(held_.begin(), held_.end(), [](double x) { return std::isfinite(x); }))
      throw hdf5::Failure(name_ + " has values that are missing or not finite");
    chunk_ = std::move(chunk);
  }

  std::string name_;
  hdf5::Handle dataset_;
  hdf5::Chunking chunking_;
  hdf5::Chunk chunk_;
  std::vector<double> held_;
};

InputError damaged_results(const std::string& path, const hdf5::Failure& failure) {
  return {path, fmt::format("the file is damaged or unfinished ({}). Restore it from a copy, or run the "
                            "campaign again",
                            failure.what())};
}

class ResultsFile final : public Results {
 public:
  explicit ResultsFile(const std::filesystem::path& path)
      : path_(path.string()),
        file_(H5Fopen(path.c_str(), H5F_ACC_RDONLY, hdf5::lockless_access())),
        header_(read_results_header(file_, path_)) {
    for (const Quantity& variable : header_.variables)
      arrays_.emplace_back(file_, variable.name, results_format::variable_shape(header_));
    arrays_.emplace_back(file_, results_format::spectrum_name, results_format::spectrum_shape(header_));
  }

  const ResultsHeader& header() const override { return header_; }

  std::vector<double> read(std::string_view variable, std::size_t record, std::size_t first,
                           std::size_t count) const override {
    const std::size_t systems = header_.grid.size();
    if (first > systems || count > systems - first) throw std::out_of_range("no such system in the grid");
    for (std::size_t v = 0; v < header_.variables.size(); ++v)
      if (header_.variables[v].name == variable) return read_array(v, record, systems, first, count);
    throw InputError(path_, missing_variable(header_, variable));
  }

  std::vector<double> spectral_displacement(std::size_t record) const override {
    const std::size_t count = header_.grid.dampings().size() * header_.grid.periods().size();
    return read_array(arrays_.size() - 1, record, count, 0, count);
  }

 private:
  std::vector<double> read_array(std::size_t array, std::size_t record, std::size_t per_record,
                                 std::size_t first, std::size_t count) const {
    check_interrupt();
    if (record >= header_.records.size()) throw std::out_of_range("no such record in the results");
    try {
      return arrays_[array].read(record * per_record + first, count);
    } catch (const hdf5::Failure& failure) {
      throw damaged_results(path_, failure);
    }
  }

  std::string path_;
  hdf5::Handle file_;
  ResultsHeader header_;
  mutable std::vector<StoredArray> arrays_;  ///< Each variable's, then the spectrum's.
};

}  // namespace

bool is_hdf5_file(const std::filesystem::path& file) {
  constexpr std::string_view signature = "\x89HDF\r\n\x1a\n";
  std::string start(signature.size(), '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == signature;
}

std::unique_ptr<Results> open_results(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::exists(file, ignored) && !std::filesystem::is_regular_file(file, ignored))
    throw InputError(file.string(),
                     "not a file; give the .h5 file that " + mention::command("run") + " wrote");
  if (!std::ifstream(file))
    throw InputError(file.string(),
                     "cannot be opened: " + std::generic_category().message(errno) +
                         "; check the path, and with 'eccentra status' that its run has finished");
  if (!is_hdf5_file(file))
    throw InputError(file.string(),
                     "not an HDF5 file; give the .h5 file that " + mention::command("run") + " wrote");
  hdf5::prepare_library();
  try {
    auto results = std::make_unique<ResultsFile>(file);
    InputGuard::note(file);
    note_sources(results->header());
    return results;
  } catch (const hdf5::Failure& failure) {
    throw damaged_results(file.string(), failure);
  }
}

}  // namespace eccentra
