#pragma once

#include <atomic>

namespace eccentra::cli {

/// From now on SIGINT, SIGTERM and SIGUSR1 set the returned flag; a second SIGINT ends the process at once.
std::atomic<bool>& stop_on_signals();

/// Makes a limit on file size fail the write, as a full disk does, instead of killing the process.
void survive_file_size_limit();

}  // namespace eccentra::cli
