#include "records/text/lines.hpp"

#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra {

std::string_view Lines::header_line() {
  if (done()) fail("the file ends inside its header, so it is truncated; download it again");
  return next();
}

bool Lines::skip_blank() {
  while (!done() && trimmed(peek()).empty()) next();
  return !done();
}

std::string Lines::place() const {
  return number_ == 0 ? std::string(file_) : std::string(file_) + ":" + std::to_string(number_);
}

void Lines::fail(const std::string& message) const { throw InputError(place(), message); }

}  // namespace eccentra
