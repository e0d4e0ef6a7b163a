#include "engine/campaign/block_plan.hpp"

#include <algorithm>

#include "kernels/elastic/bank/bank_plan.hpp"

namespace eccentra {
namespace {

// A block takes a few milliseconds on one core. A campaign that would still have many blocks gets larger
// ones, since each costs its leader a little.
constexpr std::size_t block_system_steps = 3 << 23;
constexpr std::size_t banked_block_system_steps = std::size_t{1} << 30;
constexpr std::size_t fewest_block_systems = 64;
constexpr std::size_t usual_block_systems = 4096;
constexpr std::size_t most_block_systems = 16'384;
constexpr std::size_t most_banked_block_systems = 32'768;
constexpr std::size_t most_block_bytes = std::size_t{1} << 24;
constexpr std::size_t most_row_samples = std::size_t{1} << 17;
constexpr std::size_t many_blocks = 1024;

std::size_t mean_samples(const ResultsHeader& header) {
  std::size_t samples = 0;
  for (const RecordInfo& record : header.records) samples += record.samples;
  return std::max<std::size_t>(samples / std::max<std::size_t>(header.records.size(), 1), 1);
}

std::size_t block_limit(const ResultsHeader& header) {
  return header.block_systems > 0 ? header.block_systems : usual_block_systems;
}

ArrayCut cut_of_first_axes(const ResultsHeader& header, std::size_t axes) {
  std::vector<std::size_t> shape(axes);
  for (std::size_t a = 0; a < axes; ++a) shape[a] = header.grid.axes.at(a).values.size();
  return {shape, block_limit(header)};
}

}  // namespace

std::size_t systems_in_a_block(const ResultsHeader& header, std::size_t system_bytes, bool yields) {
  // Blocks of tall buildings are cut shorter, since each storey has the weights of every mode.
  const std::size_t storeys = header.grid.storeys();
  std::size_t systems =
      std::min(block_system_steps / mean_samples(header), usual_block_systems) / (storeys / 16 + 1);
  if (!yields && storeys == 1)
    systems = std::clamp(header.grid.size() * header.records.size() / many_blocks, systems,
                         std::min(4 * systems, most_block_systems));
  // Each block makes its own bank, whose cost only many systems repay.
  if (!yields && allows_bank(header.solver, std::ranges::min(header.grid.dampings())))
    systems = std::max(systems,
                       std::min(banked_block_system_steps / mean_samples(header), most_banked_block_systems));
  return std::clamp<std::size_t>(most_block_bytes / system_bytes, 1, std::max(systems, fewest_block_systems));
}

BlockPlan::BlockPlan(const ResultsHeader& header)
    : periods_(header.grid.periods()),
      slice_(header.grid.slice_size()),
      variables_(header.variables.size()),
      storeys_(header.grid.storeys()),
      spectrum_(cut_of_first_axes(header, 2)),
      grid_(cut_of_first_axes(header, header.grid.axes.size())) {
  for (const RecordInfo& record : header.records) records_.push_back({record.samples, record.dt});
  row_records_ = std::max<std::size_t>(
      1, std::min({block_limit(header) / header.grid.size(), most_row_samples / mean_samples(header),
                   records_.size() / (many_blocks / 8)}));
}

std::size_t BlockPlan::row_samples(std::size_t row) const {
  std::size_t samples = 0;
  for (std::size_t r = row * row_records_; r < std::min((row + 1) * row_records_, records_.size()); ++r)
    samples += records_[r].samples;
  return samples;
}

Block BlockPlan::at(std::size_t index) const {
  const std::size_t record = index / row_blocks() * row_records_;
  const std::size_t records = std::min(row_records_, records_.size() - record);
  const std::size_t column = index % row_blocks();
  const bool spectrum = column < spectrum_.parts();
  const std::size_t part = spectrum ? column : column - spectrum_.parts();
  const auto [first, count] = cut(spectrum).part(part);
  const std::size_t structures =
      spectrum ? 0 : divide_up(first + count, storeys_) - divide_up(first, storeys_);
  return {record, spectrum, first, count, structures * records, records, part};
}

std::uint64_t BlockPlan::cost(const Block& block) const {
  // A step costs more the shorter the period, since strides shorten and more of the record is searched.
  const std::size_t slice = block.spectrum ? 1 : slice_;
  const std::size_t end = block.first + block.count;
  double quickness = 0;
  for (std::size_t from = block.first; from < end;) {
    const std::size_t to = std::min(end, (from / slice + 1) * slice);
    quickness += static_cast<double>(to - from) / periods_[from / slice % periods_.size()];
    from = to;
  }
  double steps = 0;
  for (const RecordSize& record : std::span(records_).subspan(block.record, block.records))
    steps += (static_cast<double>(block.count) + 60 * record.dt * quickness) *
             static_cast<double>(record.samples + 500);
  return static_cast<std::uint64_t>(steps / 64) + 1;
}

void BlockPlan::deal(std::size_t shards, const std::function<void(std::size_t, std::size_t)>& visit) const {
  // A shard prepares a part's systems once for all the rows of a band. Along a row the blocks are neighbours
  // in the file.
  constexpr std::size_t band = 32;
  const auto in_order = [&](const auto& take) {
    for (std::size_t first_row = 0; first_row < rows(); first_row += band)
      for (std::size_t column = 0; column < row_blocks(); ++column)
        for (std::size_t row = first_row; row < std::min(first_row + band, rows()); ++row)
          take(row * row_blocks() + column);
  };
  if (shards == 1) return in_order([&](std::size_t index) { visit(index, 1); });

  double total = 0;
  in_order([&](std::size_t index) { total += static_cast<double>(cost(at(index))); });
  // Costs are estimates, whose error drifts along the grid. Dealing there and back cancels most of it.
  const std::size_t runs = shards * std::clamp<std::size_t>(size() / shards / 64, 1, 4);
  double before = 0;
  in_order([&](std::size_t index) {
    const auto own = static_cast<double>(cost(at(index)));
    const std::size_t run =
        std::min(static_cast<std::size_t>((before + own / 2) / total * static_cast<double>(runs)), runs - 1);
    before += own;
    visit(index, run / shards % 2 == 0 ? 1 + run % shards : shards - run % shards);
  });
}

}  // namespace eccentra
