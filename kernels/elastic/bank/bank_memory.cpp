#include "kernels/elastic/bank/bank_memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <new>

#include "support/array_cut.hpp"
#include "support/system.hpp"

namespace eccentra {

bool BankMemory::is_limited() {
  const auto limits = [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  };
  return limits(RLIMIT_AS) || limits(RLIMIT_DATA);
}

void* BankMemory::Room::at_least(std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  if (bytes <= size_) return start_.get();
  const std::size_t size =
      divide_up(std::max(bytes, is_limited() ? 0 : usual_table_bytes), huge_page) * huge_page;
  size_ = 0;
  start_.reset();
  start_.reset(std::aligned_alloc(huge_page, size));
  if (!start_) throw std::bad_alloc();
  size_ = size;
  prefer_huge_pages(start_.get(), size);  // a search jumps about; without them it is only slower
  return start_.get();
}

}  // namespace eccentra
