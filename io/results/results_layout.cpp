#include "io/results/results_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/results/fletcher.hpp"
#include "io/results/format.hpp"
#include "support/checksum.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

using ChunkSum = std::uint32_t;

/// @return Whether all the copies are finite.
template <class Stored>
bool copy_as(std::span<const double> values, std::byte* to) {
  using Wide = double __attribute__((vector_size(2 * sizeof(double))));
  // NOLINTNEXTLINE(modernize-use-using): GCC needs it
  typedef Stored Pair __attribute__((vector_size(2 * sizeof(Stored))));
  decltype(Pair{} != 0) faults{};
  const std::size_t paired = values.size() / 2 * 2;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < paired; i += 2) {
    const auto pair = __builtin_convertvector(Wide{values[i], values[i + 1]}, Pair);
    faults |= pair * 0 != 0;
    std::memcpy(to + i * sizeof(Stored), &pair, sizeof pair);
  }
  const auto last = static_cast<Stored>(values.back());
  std::memcpy(to + (values.size() - 1) * sizeof last, &last, sizeof last);
  return (faults[0] | faults[1]) == 0 && std::isfinite(last);
}

std::uint64_t seal_with(std::uint64_t seal, ChunkSum sum) {
  return checksum(std::as_bytes(std::span(&sum, 1)), seal);
}

}  // namespace

ResultsLayout::ResultsLayout(const ResultsHeader& header) : plan_(header), single_(header.stored_in_single) {
  for (const Quantity& variable : header.variables) names_.push_back(variable.name);
}

std::size_t ResultsLayout::chunk_bytes(bool spectrum) const {
  return plan_.row_records() * plan_.cut(spectrum).box_size() *
             (is_single(spectrum) ? sizeof(float) : sizeof(double)) +
         sizeof(ChunkSum);
}

std::size_t ResultsLayout::extent_bytes(bool spectrum) const {
  return divide_up(chunks(spectrum) * chunk_bytes(spectrum), page_bytes) * page_bytes;
}

std::uint64_t ResultsLayout::offset(std::size_t block) const {
  const std::size_t parts = plan_.cut(true).parts();
  const std::size_t spectra =
      block / plan_.row_blocks() * parts + std::min(block % plan_.row_blocks(), parts);
  return page_bytes + spectra * extent_bytes(true) + (block - spectra) * extent_bytes(false);
}

std::uint32_t ResultsLayout::encode_chunk(const Block& block, std::size_t variable,
                                          std::span<const double> values, std::span<std::byte> chunk) const {
  const bool single = is_single(block.spectrum);
  if (!(single ? copy_as<float>(values, chunk.data()) : copy_as<double>(values, chunk.data()))) {
    const auto bad = std::ranges::find_if(
        values, [&](double value) { return !std::isfinite(single ? static_cast<float>(value) : value); });
    const auto place = static_cast<std::size_t>(bad - values.begin());
    throw RunError(
        fmt::format("{} of system {} under record {} came out as {}, which is never stored as a result{}",
                    block.spectrum ? results_format::spectrum_name : names_[variable],
                    block.first + place % block.count + 1, block.record + place / block.count + 1, *bad,
                    std::isfinite(*bad) ? " in single precision" : ""));
  }
  const auto data = chunk.first(chunk.size() - sizeof(ChunkSum));
  std::ranges::fill(data.subspan(values.size() * (single ? sizeof(float) : sizeof(double))), std::byte{});
  const ChunkSum sum = fletcher32(data);
  std::memcpy(&chunk[data.size()], &sum, sizeof sum);
  return sum;
}

std::uint64_t ResultsLayout::encode(const BlockResult& result, Bytes& bytes) const {
  const Block block = plan_.at(result.index);
  const std::size_t count = block.records * block.count;
  const std::size_t size = chunk_bytes(block.spectrum);
  bytes.resize(extent_bytes(block.spectrum));
  std::uint64_t seal = 0;
  for (std::size_t v = 0; v < chunks(block.spectrum); ++v)
    seal = seal_with(seal, encode_chunk(block, v, std::span(result.values).subspan(v * count, count),
                                        std::span(bytes).subspan(v * size, size)));
  std::ranges::fill(std::span(bytes).subspan(chunks(block.spectrum) * size), std::byte{});
  return seal;
}

std::optional<std::uint64_t> ResultsLayout::seal_of(bool spectrum, std::span<const std::byte> extent) const {
  const std::size_t size = chunk_bytes(spectrum);
  std::uint64_t seal = 0;
  for (std::size_t v = 0; v < chunks(spectrum); ++v) {
    const auto data = extent.subspan(v * size, size - sizeof(ChunkSum));
    const ChunkSum sum = fletcher32(data);
    if (std::memcmp(&extent[v * size + data.size()], &sum, sizeof sum) != 0) return std::nullopt;
    seal = seal_with(seal, sum);
  }
  return seal;
}

}  // namespace eccentra
