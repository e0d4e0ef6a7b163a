#include "io/results/fletcher.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace eccentra {
namespace {

static_assert(std::endian::native == std::endian::little);

using WordPairs = std::uint32_t __attribute__((vector_size(16)));
constexpr std::size_t vector_words = 8;
constexpr std::size_t most_vectors = 256;  // whose sums of sums stay within 32 bits
constexpr std::uint64_t fletcher_modulus = 65'535;

}  // namespace

std::uint32_t fletcher32(std::span<const std::byte> bytes) {
  // The two sums are of the 16-bit words, and of the first sum after each word.
  std::uint64_t sum = 0;
  std::uint64_t sum_of_sums = 0;
  while (bytes.size() >= sizeof(WordPairs)) {
    const std::size_t count = std::min(bytes.size() / sizeof(WordPairs), most_vectors);
    // `both` has the upper words in its upper halves, and may overflow; the difference leaves the lower
    // words.
    WordPairs both{};
    WordPairs upper{};
    WordPairs both_sums{};
    WordPairs upper_sums{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      WordPairs words;
      std::memcpy(&words, &bytes[i * sizeof words], sizeof words);
      both_sums += both += words;
      upper_sums += upper += words >> 16U;
    }
    const WordPairs lower = both - (upper << 16U);
    const WordPairs lower_sums = both_sums - (upper_sums << 16U);
    sum_of_sums += sum % fletcher_modulus * count * vector_words;
    for (std::uint64_t lane = 0; lane < vector_words / 2; ++lane) {
      sum += std::uint64_t{lower[lane]} + upper[lane];
      sum_of_sums += vector_words * (std::uint64_t{lower_sums[lane]} + upper_sums[lane]) -
                     2 * lane * lower[lane] - (2 * lane + 1) * upper[lane];
    }
    sum_of_sums %= fletcher_modulus;
    bytes = bytes.subspan(count * sizeof(WordPairs));
  }
  for (; bytes.size() >= 2; bytes = bytes.subspan(2)) {
    sum += std::to_integer<std::uint64_t>(bytes[0]) + 256 * std::to_integer<std::uint64_t>(bytes[1]);
    sum_of_sums += sum % fletcher_modulus;
  }
  if (sum == 0) return 0;
  // HDF5 swaps each word's bytes, which multiplies it by 256 in this modulus, and writes 65,535 for 0.
  const auto as_stored = [](std::uint64_t value) {
    return static_cast<std::uint32_t>(
        (value % fletcher_modulus * 256 + fletcher_modulus - 1) % fletcher_modulus + 1);
  };
  return as_stored(sum_of_sums) << 16U | as_stored(sum);
}

}  // namespace eccentra
