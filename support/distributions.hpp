#pragma once

namespace eccentra {

/// The share of a standard normal distribution that lies under `x`.
double normal_share(double x);

/// The value under which a share `level` of a standard normal distribution lies.
double normal_quantile(double level);

/// The same for Student's distribution. `freedom` is 1 or more, and need not be whole.
double student_quantile(double level, double freedom);

}  // namespace eccentra
