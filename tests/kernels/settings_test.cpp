#include "kernels/settings.hpp"

#include <cmath>

#include "support/errors.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("settings that cannot keep the contract are refused") {
  CHECK_NOTHROW(validate(SolverSettings{}));
  CHECK_THROWS_WITH(validate({.tolerance = 0}), has_text("tolerance is 0"));
  CHECK_THROWS_WITH(validate({.tolerance = std::nan("")}), has_text("tolerance is nan"));
  CHECK_THROWS_WITH(validate({.tolerance = 1e-6, .precision = Precision::binary32}),
                    has_text("single precision"));
  CHECK_THROWS_WITH(validate({.substeps = 2}), has_text("belong to method = \"newmark\""));
  CHECK_THROWS_WITH(validate({.method = Method::newmark, .gamma = 0.4}), has_text("unstable"));
  CHECK_THROWS_WITH(validate({.method = Method::newmark, .beta = -0.1}), has_text("beta is -0.1"));
  CHECK_THROWS_WITH(validate({.method = Method::newmark, .substeps = 0}), has_text("substeps is 0"));
  CHECK_THROWS_WITH(parse_method("newmarc"), has_text("did you mean 'newmark'"));
}

TEST_CASE("fixed Newmark steps are refused just past the classical stability limits") {
  // Central difference is stable below an angle of 2 a step, and linear acceleration below sqrt(12).
  for (const auto& pair : {std::pair{0.0, 2.0}, {1.0 / 6, std::sqrt(12.0)}}) {
    const SolverSettings settings{.method = Method::newmark, .beta = pair.first, .substeps = 1};
    CHECK_NOTHROW(validate_mode(settings, 0.999 * pair.second / 0.02, 0.05, 0.02));
    CHECK_THROWS_WITH(validate_mode(settings, 1.001 * pair.second / 0.02, 0.05, 0.02),
                      has_text("substeps to 2"));
  }
  CHECK_NOTHROW(validate_mode({.method = Method::newmark, .substeps = 1}, 5000, 0, 0.02));
}

TEST_CASE("periods out of all proportion to the step are refused") {
  CHECK_THROWS_AS(validate_mode({}, 1e7, 0.05, 0.02), InputError);
  CHECK_THROWS_AS(validate_mode({}, 1e-7, 0.05, 0.02), InputError);
}

}  // namespace eccentra::test
