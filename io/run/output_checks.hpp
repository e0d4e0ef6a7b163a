#pragma once

#include "io/run/work_folder.hpp"

namespace eccentra {

/// @throws InputError if the output exists and may not be replaced, or could never be a results file.
void check_output(const WorkFolder& folder, const ResultsHeader& header, bool replace);

/// Reports why the folder for unfinished work cannot be made.
[[noreturn]] void refuse_work_folder(const WorkFolder& folder, const std::error_code& error);

/// @throws InputError if that folder cannot be made or written to. It leaves nothing behind.
void check_writable(const WorkFolder& folder);

/// @throws InputError if the disk has less space than a run needs beyond what its values already take.
void check_disk_space(const WorkFolder& folder, const ResultsHeader& header);

}  // namespace eccentra
