#include "tests/io/results_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/results/results_structure.hpp"
#include "support/errors.hpp"

namespace eccentra {

ResultsWriter::ResultsWriter(const std::filesystem::path& file, const ResultsHeader& header)
    : header_(header), layout_(header), file_(file, O_WRONLY | O_CREAT | O_TRUNC) {
  const std::size_t size = header.records.size() * header.grid.size();
  for (const Quantity& variable : header.variables) variables_.push_back({variable.name, false, size});
  spectrum_ = {"spectral_displacement", true, size / header.grid.slice_size()};
}

void ResultsWriter::add(Array& array, std::size_t variable, std::span<const double> values) {
  if (values.size() > array.size - array.received)
    throw RunError(fmt::format("{} was given more than its {} values", array.name, array.size));
  if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    throw RunError(array.name + " was given NaN or infinity, which is never stored as a result");
  while (!values.empty()) {
    while (layout_.plan().at(array.block).spectrum != array.spectrum) ++array.block;
    const Block block = layout_.plan().at(array.block);
    const std::size_t wanted = block.records * block.count - array.pending.size();
    const auto piece = values.first(std::min(values.size(), wanted));
    array.pending.insert(array.pending.end(), piece.begin(), piece.end());
    if (piece.size() == wanted) {
      Bytes chunk(layout_.chunk_bytes(array.spectrum));
      layout_.encode_chunk(block, variable, std::exchange(array.pending, {}), chunk);
      file_.write_at(layout_.offset(array.block++) + variable * chunk.size(), chunk);
    }
    array.received += piece.size();
    values = values.subspan(piece.size());
  }
}

void ResultsWriter::close() {
  const auto require_whole = [](const Array& array) {
    if (array.received < array.size)
      throw RunError(fmt::format("{} has only {} of its {} values", array.name, array.received, array.size));
  };
  std::ranges::for_each(variables_, require_whole);
  require_whole(spectrum_);
  write_structure(file_.path(), header_, layout_);
}

}  // namespace eccentra
