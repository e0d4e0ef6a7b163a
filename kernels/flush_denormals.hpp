#pragma once

#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace eccentra {

/// While it lives, this thread treats denormal numbers as zero. Decaying tails produce them, and many
/// processors are a hundred times slower on them.
class FlushDenormals {
 public:
  FlushDenormals() { write_mode(saved_ | flush_bits); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { write_mode(saved_); }

 private:
#if defined(__SSE2__)
  static constexpr std::uint64_t flush_bits = 0x8040;  // flush-to-zero and denormals-are-zero
  static std::uint64_t read_mode() { return _mm_getcsr(); }
  static void write_mode(std::uint64_t mode) { _mm_setcsr(static_cast<unsigned>(mode)); }
#elif defined(__aarch64__)
  static constexpr std::uint64_t flush_bits = 1U << 24U;
  static std::uint64_t read_mode() {
    std::uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void write_mode(std::uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#else
  static constexpr std::uint64_t flush_bits = 0;
  static std::uint64_t read_mode() { return 0; }
  static void write_mode(std::uint64_t /*mode*/) {}
#endif

  std::uint64_t saved_ = read_mode();
};

}  // namespace eccentra
