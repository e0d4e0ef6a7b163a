#include "io/results/results_structure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5_hl.h>

#include <array>
#include <cmath>
#include <functional>
#include <limits>

#include "io/results/chunking.hpp"
#include "io/results/format.hpp"
#include "io/results/placing_driver.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

using hdf5::checked;
using hdf5::Handle;

constexpr unsigned creation_order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;  // netCDF asks for it

Handle creation_list(hid_t kind) {
  Handle list(H5Pcreate(kind));
  checked(H5Pset_obj_track_times(list, false));
  checked(H5Pset_attr_creation_order(list, creation_order));
  checked(H5Pset_attr_phase_change(list, 64, 64));  // attributes stay in the checksummed header
  return list;
}

Handle create_results_file(const std::filesystem::path& path, hdf5::PlacingDriver& driver) {
  const Handle creation = creation_list(H5P_FILE_CREATE);
  checked(H5Pset_link_creation_order(creation, creation_order));
  const Handle access = driver.access();
  // The 1.10 format is the first with checksums on the index of chunks.
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access));
}

void write_solver(hid_t file, const SolverSettings& solver) {
  hdf5::write_attribute(file, "method", name_of(solver.method));
  hdf5::write_number(file, "tolerance", solver.tolerance);
  hdf5::write_attribute(file, "interpolation", name_of(solver.interpolation));
  hdf5::write_attribute(file, "precision", name_of(solver.precision));
  hdf5::write_number(file, "beta", solver.beta);
  hdf5::write_number(file, "gamma", solver.gamma);
  if (solver.substeps) hdf5::write_number(file, "substeps", *solver.substeps);
  if (solver.bank != Bank::automatic) hdf5::write_attribute(file, "bank", name_of(solver.bank));
}

void write_model_options(hid_t file, const ModelOptions& options) {
  std::string names;
  for (const auto& [name, spelling] : options) {
    names += (names.empty() ? "" : " ") + name;
    hdf5::write_attribute(file, "model_" + name, spelling);
  }
  if (!names.empty()) hdf5::write_attribute(file, "model_options", names);
}

void write_root_attributes(hid_t file, const ResultsHeader& header) {
  std::string axes;
  for (const Axis& axis : header.grid.axes) axes += (axes.empty() ? "" : " ") + axis.quantity.name;

  hdf5::write_attribute(file, "format", results_format::format_name);
  hdf5::write_number(file, "format_version", results_format::version);
  hdf5::write_attribute(file, "program_version", header.program_version);
  hdf5::write_attribute(file, "model", header.model);
  write_model_options(file, header.model_options);
  hdf5::write_attribute(file, "grid_axes", axes);
  hdf5::write_attribute(file, "outputs", fmt::to_string(fmt::join(names_of(header.variables), " ")));
  hdf5::write_attribute(file, "backend", header.backend);
  write_solver(file, header.solver);
  hdf5::write_attribute(file, "campaign_path", header.campaign_path);
  hdf5::write_attribute(file, "campaign_text", header.campaign_text);
}

class StructureWriter {
 public:
  StructureWriter(const std::filesystem::path& path, const ResultsLayout& layout, hdf5::PlacingDriver& driver)
      : path_(path), layout_(layout), driver_(driver), file_(create_results_file(path, driver)) {}

  void write(const ResultsHeader& header) {
    write_root_attributes(file_, header);
    const auto [text_begin, text_end] = write_record_texts(header.records);
    write_record_numbers(header.records);
    for (const Axis& axis : header.grid.axes) {
      const hid_t scale = write_column(axis.quantity, axis.values);
      checked(H5DSset_scale(scale, axis.quantity.name.c_str()));
      scales_.push_back(scale);
    }
    for (std::size_t v = 0; v < header.variables.size(); ++v)
      add_array(header.variables[v], results_format::variable_shape(header), header.stored_in_single, v);
    add_array({results_format::spectrum_name, "m", "peak displacement of the uncoupled system"},
              results_format::spectrum_shape(header), false, std::nullopt);

    checked(H5Fflush(file_, H5F_SCOPE_LOCAL));
    const std::array seal{text_begin, text_end,
                          results_format::text_checksum(path_, text_begin, text_end, header.campaign_text)};
    hdf5::write_attribute(file_, "text_checksum", H5T_NATIVE_UINT64, {seal.size()}, seal.data());
    datasets_.clear();
    checked(H5Fclose(file_.release()));
  }

 private:
  hid_t create(const Quantity& quantity, hid_t type, const hdf5::Shape& shape, hid_t creation) {
    const hid_t dataset = datasets_.emplace_back(H5Dcreate2(
        file_, quantity.name.c_str(), type, hdf5::make_space(shape), H5P_DEFAULT, creation, H5P_DEFAULT));
    hdf5::write_attribute(dataset, "long_name", quantity.description);
    if (!quantity.units.empty()) hdf5::write_attribute(dataset, "units", quantity.units);
    return dataset;
  }

  template <class Number>
  hid_t create_numbers(const Quantity& quantity, const hdf5::Shape& shape, const hdf5::Shape& chunk) {
    const Handle creation = creation_list(H5P_DATASET_CREATE);
    checked(H5Pset_chunk(creation, static_cast<int>(shape.size()), chunk.data()));
    checked(H5Pset_fletcher32(creation));
    if constexpr (std::is_floating_point_v<Number>) {
      const double missing = std::numeric_limits<double>::quiet_NaN();
      checked(H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &missing));
    }
    return create(quantity, hdf5::native_type<Number>(), shape, creation);
  }

  template <class Number>
  hid_t write_column(const Quantity& quantity, const std::vector<Number>& values) {
    const hid_t dataset =
        create_numbers<Number>(quantity, {values.size()}, hdf5::Chunking({values.size()}).chunk_shape());
    checked(H5Dwrite(dataset, hdf5::native_type<Number>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return dataset;
  }

  std::uint64_t end_of_file() const {
    hsize_t size = 0;
    checked(H5Fget_filesize(file_, &size));
    return size;
  }

  /// Returns the stretch of the file that holds the text.
  std::array<std::uint64_t, 2> write_record_texts(const std::vector<RecordInfo>& records) {
    using Text = std::function<const std::string&(const RecordInfo&)>;
    std::vector<std::pair<Quantity, Text>> columns{
        {{"record", "", "name of the record"}, &RecordInfo::name},
        {{"record_source", "", "where the record came from"}, &RecordInfo::source},
        {{"record_group", "", "shared by the components of one recording"}, &RecordInfo::group},
        {{"record_processing", "", "what was done to the record after reading"}, &RecordInfo::processing},
    };
    for (const MetadataText& field : metadata_texts)
      columns.emplace_back(
          Quantity{results_format::column_name(field.name), "", std::string(field.description)},
          [&](const RecordInfo& record) -> const std::string& { return record.metadata.*field.member; });
    const Handle type = hdf5::text_type(H5T_VARIABLE);
    std::vector<hid_t> datasets;
    datasets.reserve(columns.size());
    for (const auto& column : columns)
      datasets.push_back(create(column.first, type, {records.size()}, creation_list(H5P_DATASET_CREATE)));

    const std::uint64_t begin = end_of_file();
    std::vector<const char*> texts(records.size());
    for (std::size_t c = 0; c < columns.size(); ++c) {
      for (std::size_t r = 0; r < records.size(); ++r) texts[r] = columns[c].second(records[r]).c_str();
      checked(H5Dwrite(datasets[c], type, H5S_ALL, H5S_ALL, H5P_DEFAULT, static_cast<void*>(texts.data())));
    }
    const std::uint64_t end = end_of_file();

    scales_.push_back(datasets.front());
    checked(H5DSset_scale(datasets.front(), "record"));
    for (std::size_t c = 1; c < columns.size(); ++c) attach_scales(datasets[c], 1);
    return {begin, end};
  }

  template <class Number, class Field>
  void write_record_column(const Quantity& quantity, const std::vector<RecordInfo>& records, Field field) {
    std::vector<Number> values(records.size());
    for (std::size_t r = 0; r < records.size(); ++r) values[r] = std::invoke(field, records[r]);
    attach_scales(write_column(quantity, values), 1);
  }

  void write_record_numbers(const std::vector<RecordInfo>& records) {
    write_record_column<int>({"record_synthetic", "", "1 for a generated motion, 0 for a recorded one"},
                             records, &RecordInfo::synthetic);
    write_record_column<std::uint64_t>({"record_checksum", "", "XXH3 of the step and the samples"}, records,
                                       &RecordInfo::checksum);
    write_record_column<double>({"record_dt", "s", "time step"}, records, &RecordInfo::dt);
    write_record_column<std::uint64_t>({"record_samples", "1", "number of samples"}, records,
                                       &RecordInfo::samples);
    write_record_column<double>({"record_pga", "m s-2", "peak ground acceleration"}, records,
                                &RecordInfo::pga);
    for (const MetadataNumber& field : metadata_numbers)
      write_record_column<double>(
          {results_format::column_name(field.name), field.units.empty() ? "1" : std::string(field.units),
           std::string(field.description)},
          records, [&](const RecordInfo& record) { return (record.metadata.*field.member).value_or(NAN); });
  }

  void attach_scales(hid_t dataset, std::size_t rank) const {
    for (unsigned axis = 0; axis < rank; ++axis) checked(H5DSattach_scale(dataset, scales_[axis], axis));
  }

  /// @param variable  Absent for the spectrum.
  void add_array(const Quantity& quantity, const hdf5::Shape& shape, bool single,
                 std::optional<std::size_t> variable) {
    const BlockPlan& plan = layout_.plan();
    const bool spectrum = !variable;
    hdf5::Shape chunk{plan.row_records()};
    for (const std::size_t extent : plan.cut(spectrum).box()) chunk.push_back(extent);
    const hid_t dataset = single ? create_numbers<float>(quantity, shape, chunk)
                                 : create_numbers<double>(quantity, shape, chunk);
    attach_scales(dataset, shape.size());

    const std::size_t bytes = layout_.chunk_bytes(spectrum);
    const std::size_t first_column = spectrum ? 0 : plan.cut(true).parts();
    hdf5::Shape start(shape.size());
    for (std::size_t row = 0; row < plan.rows(); ++row) {
      start[0] = row * plan.row_records();
      for (std::size_t part = 0; part < plan.cut(spectrum).parts(); ++part) {
        const std::uint64_t extent = layout_.offset(row * plan.row_blocks() + first_column + part);
        driver_.place_chunk(dataset, start, extent + variable.value_or(0) * bytes, bytes);
        for (std::size_t axis = shape.size() - 1; axis > 0 && (start[axis] += chunk[axis]) >= shape[axis];
             --axis)
          start[axis] = 0;
      }
    }
  }

  const std::filesystem::path& path_;
  const ResultsLayout& layout_;
  hdf5::PlacingDriver& driver_;
  Handle file_;
  std::vector<Handle> datasets_;
  std::vector<hid_t> scales_;  ///< The record's, then each grid axis's.
};

}  // namespace

void write_structure(const std::filesystem::path& file, const ResultsHeader& header,
                     const ResultsLayout& layout) {
  hdf5::prepare_library();
  hdf5::PlacingDriver driver(file, layout.end());
  try {
    try {
      StructureWriter(file, layout, driver).write(header);
    } catch (const hdf5::Failure&) {
      driver.check();  // a failed write is the likelier cause
      throw;
    }
    driver.check();
  } catch (const hdf5::Failure& failure) {
    throw RunError(fmt::format("cannot write {}: {}", file.string(), failure.what()));
  }
}

}  // namespace eccentra
