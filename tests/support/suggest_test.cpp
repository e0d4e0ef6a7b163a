#include "support/suggest.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra {

TEST_CASE("a misspelt, capitalised or shortened name leads to the nearest choice") {
  const std::vector<std::string> keys{"damping", "period", "eccentricity", "frequency_ratio"};
  CHECK(suggest("eccentricty", keys).starts_with("did you mean 'eccentricity'?"));
  CHECK(suggest("Periods", keys).starts_with("did you mean 'period'?"));
  CHECK(suggest("freq", keys).starts_with("did you mean 'frequency_ratio'?"));
  CHECK(suggest("zzz", keys) == "choose from: damping, period, eccentricity, frequency_ratio");
}

}  // namespace eccentra
