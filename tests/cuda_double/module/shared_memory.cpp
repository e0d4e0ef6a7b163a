#include "tests/cuda_double/module/shared_memory.hpp"

#include <link.h>

#include <cstdint>
#include <cstring>
#include <span>

#include "tests/cuda_double/module/rules.hpp"

namespace {

constexpr std::size_t watched_bytes = 4096;

}  // namespace

alignas(16) __shared__ unsigned char dynamic_shared[eccentra::cuda_double::most_shared_bytes + watched_bytes];

// The linker's bounds of the section, in the image from which each thread's copy is made.
extern const unsigned char image_start[] __asm__("__start_cuda_shared") __attribute__((visibility("hidden")));
extern const unsigned char image_end[] __asm__("__stop_cuda_shared") __attribute__((visibility("hidden")));

namespace eccentra::cuda_double {
namespace {

/// The calling thread's copy of the section.
std::span<unsigned char> own_section() {
  *static_cast<volatile unsigned char*>(dynamic_shared) = poison;  // the first use makes the copy
  unsigned char* found = nullptr;
  const auto look = [](dl_phdr_info* object, std::size_t /*size*/, void* result) {
    for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
      const auto offset = reinterpret_cast<std::uintptr_t>(image_start) - object->dlpi_addr - segment.p_vaddr;
      if (segment.p_type == PT_TLS && offset < segment.p_memsz)
        *static_cast<unsigned char**>(result) = static_cast<unsigned char*>(object->dlpi_tls_data) + offset;
    }
    return 0;
  };
  dl_iterate_phdr(look, &found);
  const std::span section(found, static_cast<std::size_t>(image_end - image_start));
  require(section.data() <= dynamic_shared && std::end(dynamic_shared) <= section.data() + section.size(),
          "shared memory cannot be found with this linker");
  return section;
}

}  // namespace

void poison_shared_memory(std::size_t dynamic_bytes) {
  thread_local const std::span<unsigned char> section = own_section();
  const auto dynamic_start = static_cast<std::size_t>(dynamic_shared - section.data());
  std::memset(section.data(), poison, dynamic_start + dynamic_bytes + watched_bytes);
  const std::span rest = section.subspan(dynamic_start + sizeof dynamic_shared);
  std::memset(rest.data(), poison, rest.size());
}

void check_shared_memory(std::size_t dynamic_bytes) {
  const unsigned char* const past = dynamic_shared + dynamic_bytes;
  require(*past == poison && std::memcmp(past, past + 1, watched_bytes - 1) == 0,
          "a block must keep within its dynamic shared memory");
}

}  // namespace eccentra::cuda_double
