#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/results/losses.hpp"
#include "engine/statistics/curves.hpp"
#include "engine/statistics/resampling.hpp"
#include "engine/statistics/summary.hpp"

namespace eccentra {

/// What a set of statistics was taken over.
struct Basis {
  SampleKind kind;
  double sigmas = 1;
  double damping = 0;
  std::vector<double> periods;
  Plane plane;
  std::size_t records = 0;
  std::size_t synthetic_records = 0;
  std::size_t recordings = 0;
  std::size_t samples = 0;  ///< In each cell.
  std::string model;
  ModelOptions model_options;
  Cases cases;
  Losses losses;
  bool round = false;  ///< The floors are discs.
  Earthquakes earthquakes;
  std::string condition;  ///< As the selection has it.
};

/// @throws InputError if `sigmas` is negative or not finite.
Basis basis_of(const Samples& samples, double sigmas);

struct FitSettings {
  double sigmas = 1;
  BootstrapSettings bootstrap;  ///< No resamples, no intervals.
  double confidence = 0.95;
  double precision = 0.05;  ///< The half-width wanted of the envelope's interval, as a share of its value.
};

/// @throws InputError if a setting is out of range.
void validate(const FitSettings& settings);

/// One form of curve, fitted in both ways.
template <class Curve>
struct CurveFits {
  Curve least_squares;
  Curve safe;  ///< The tightest that is nowhere less severe than the envelope.
};

struct EnvelopeCurves {
  CurveFits<Quadratic> quadratic;
  std::optional<CurveFits<Bilinear>> bilinear;  ///< Absent with too few eccentricities.
};

/// The reduction coefficient C_r: a demand over a design curve.
struct Reduction {
  double sigmas = 0;
  Quadratic curve;
  std::vector<double> largest;  ///< Over the eccentricities, for each frequency ratio. Never clipped.
  std::vector<double> critical_eccentricity;
  ThreeLines lines;

  /// C_r in one cell; NaN where the curve is not positive, as at e_r = 0.
  double at(const Summary& summary, std::size_t cell) const;
};

struct Uncertainty {
  std::vector<Interval> envelope;
  std::vector<Interval> published_reduction;  ///< Of Reduction::largest; empty at the stiff edge.
  std::vector<EnvelopeCurves> curves;         ///< Fitted to each resample.
  double precision = 0;                       ///< The widest half-width, as a share of the envelope there.
  std::optional<std::size_t> records_needed;  ///< For the precision asked for; absent if the envelope is 0.
  Resampling resampling;
};

struct Fit {
  Basis basis;
  FitSettings settings;
  Summary summary;
  Envelope envelope;
  EnvelopeCurves curves;
  std::optional<Reduction> published_reduction;  ///< Mean + 2 sigma over eq 20. Flexible edge only.
  std::optional<Reduction> fitted_reduction;     ///< The envelope's own demand over the safe quadratic.
  std::optional<Uncertainty> uncertainty;
  /// With several cases, all the above is of the case that governs each cell; these are then not empty.
  std::vector<std::size_t> governing;
  std::vector<Envelope> case_envelopes;
  std::vector<std::string> cautions;  ///< What a reader of these numbers should know.
};

/// @throws InputError if a setting is out of range or there are too few eccentricities, and as summarise()
/// does.
Fit fit_envelope(const Samples& samples, const FitSettings& settings);

/// Whatever the samples allow of that. Where too few of them survive, the envelope is NaN. If it has such
/// gaps or too few eccentricities, the curves' coefficients are NaN, and the first caution says why.
/// @throws InputError if a setting is out of range, or there is only one sample.
Fit fit_as_possible(const Samples& samples, const FitSettings& settings);

inline bool has_curves(const Fit& fit) { return !std::isnan(fit.curves.quadratic.safe.a); }

/// The envelope less the curve, at each eccentricity.
struct Residuals {
  std::vector<double> values;
  double root_mean_square = 0;
  double largest = 0;  ///< In magnitude.
};

Residuals residuals_of(const Fit& fit, const std::function<double(double)>& curve);

/// What a reader of a fit should know, a sentence or two each.
/// @param governing  The fit's samples, with each cell in the case that governs it.
std::vector<std::string> fit_cautions(const Fit& fit, const Samples& governing);

}  // namespace eccentra
