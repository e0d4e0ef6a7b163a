#pragma once

#include <string>
#include <string_view>

namespace eccentra {

/// @param head  The file's first few thousand bytes.
/// @throws NotAnAccelerogram, saying what the file is, if it is of a well-known kind that no reader takes.
void refuse_foreign_file(const std::string& name, std::string_view head);

}  // namespace eccentra
