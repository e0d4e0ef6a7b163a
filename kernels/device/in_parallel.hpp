#pragma once

#include <cstddef>
#include <functional>

namespace eccentra {

/// Calls `work` for 0 to count - 1, on all of the host's threads that are free. The caller takes up nothing
/// else meanwhile, so it may hold a queue or a lock.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace eccentra
