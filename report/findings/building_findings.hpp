#pragma once

// What the `building` commands answer, on the command line and in Python.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/buildings/yielding_analysis.hpp"
#include "io/buildings/building_file.hpp"
#include "report/buildings/building_output.hpp"
#include "report/findings/findings.hpp"

namespace eccentra {

/// Warns, and adds each message to `kept`, which must outlive it.
Warn keeping(std::vector<std::string>& kept, Warn warn);

struct OpenBuilding {
  BuildingFile file;
  Structure structure;
  std::vector<std::string> warnings;  ///< Those that came as it was read and opened.
};

/// @param model, damping  In place of the file's own.
/// @throws InputError if one of them is wrong, or the building cannot stand.
OpenBuilding open_building(BuildingFile file, const std::optional<std::string>& model,
                           std::optional<double> damping, const Warn& warn);

/// The same, keeping the warnings.
OpenBuilding open_building(const std::function<BuildingFile(const Warn&)>& read,
                           const std::optional<std::string>& model, std::optional<double> damping,
                           const Warn& warn);

/// For an analysis that is elastic: says what of the file it leaves out, if anything.
/// @param damped  Whether it takes in any dampers and soil that are linear.
void warn_if_not_elastic(const OpenBuilding& open, const Warn& warn, bool damped = false);

/// @throws InputError unless it has a frame or a wall that can hinge.
void require_hinges(const OpenBuilding& open);

/// Which parts of the findings are written out. The others stay empty.
enum class Wanted { json, text, both };

template <class MakeJson, class MakeText>
Findings written(Wanted wanted, const MakeJson& json, const MakeText& text) {
  return {wanted == Wanted::text ? "" : json(), wanted == Wanted::json ? "" : text()};
}

/// @throws InputError unless it is "x" or "y".
std::size_t axis_named(const std::string& direction);

bool has_forces_along(const std::vector<FloorLoad>& loads, std::size_t axis);

/// @param count  Of the modes that are listed or drawn, if not the usual number.
Findings modes_findings(const OpenBuilding& open, const std::vector<NaturalMode>& modes,
                        std::optional<int> count, Wanted wanted);
Figure modes_exhibit(const OpenBuilding& open, const std::vector<NaturalMode>& modes,
                     std::optional<int> count);

Findings static_findings(const OpenBuilding& open, Wanted wanted);
Findings eccentricity_findings(const OpenBuilding& open, Wanted wanted, const Warn& warn);

/// What to envelope.
struct CaseRequest {
  double mass_shift = 0;
  std::vector<double> orientations;
};

struct DriftRequest {
  std::optional<double> limit;
  std::optional<std::string> of;  ///< "largest", which is the default, or "mean".
};

/// @throws InputError if the request is wrong.
DriftLimit chosen_limit(const DriftRequest& request);

/// That of the spectral accelerations: the one asked for, or else the building's first.
/// @throws InputError if it is out of range.
double chosen_period(const OpenBuilding& open, std::optional<double> period);

struct ModalRequest {
  std::string direction = "y";
  std::string rule = "cqc";
  std::vector<std::string> provisions;  ///< Empty for all, in brief.
  std::vector<std::string> provision_files;
  CaseRequest cases;
  DriftRequest drift;
  bool members = false;
};

/// They are safe unless a limit on drift is not found to be met.
/// @param records       In place of the file's spectrum or records; may be null.
/// @param members_text  If given, it takes that part of the text.
Findings modal_findings(const OpenBuilding& open, const ModalRequest& request,
                        std::shared_ptr<const RecordSet> records, Wanted wanted, const Warn& warn,
                        std::string* members_text = nullptr);

struct ShakingRequest {
  std::optional<std::string> direction;
  std::optional<double> angle;
  bool pairs = false;
  std::optional<double> tolerance;  ///< For a building that is integrated step by step.
  RecordHardware hardware;
  bool members =
      false;  ///< Whether to give their forces. An elastic building with frames is then stepped too.
  CaseRequest cases;
  DriftRequest drift;
};

/// @throws InputError if it is out of range.
double history_tolerance(const ShakingRequest& request);

/// @throws InputError if the request's direction or cases are wrong.
Shaking chosen_shaking(const OpenBuilding& open, const ShakingRequest& request);

/// @param records  In place of the file's; may be null.
/// @throws InputError if there are none.
std::shared_ptr<const RecordSet> chosen_records(const OpenBuilding& open, const ShakingRequest& request,
                                                std::shared_ptr<const RecordSet> records, const Warn& warn);

struct FloorOscillators {
  std::vector<double> periods;  ///< Empty for the usual ones.
  double damping = 0.05;
};

/// A building, which must outlive this, and the records that shake it.
class ShakenBuilding {
 public:
  /// @param records  In place of the file's; may be null.
  /// @param warn     Is kept, for what the analyses find.
  /// @throws InputError if there are none, or the request is wrong.
  ShakenBuilding(const OpenBuilding& open, const ShakingRequest& request,
                 std::shared_ptr<const RecordSet> records, const Warn& warn);

  /// They are safe unless a limit on drift is not found to be met.
  /// @param with_members  Whether the text has members_text() in it.
  Findings peaks(Wanted wanted, bool with_members = true) const;

  /// Empty unless the request asks for members.
  std::string members_text() const;

  /// The same peaks. Those of a linear building have nothing of yielding.
  const SuiteEnvelope& envelope() const;

  /// The frames, with each hinge's mean over the records that are sound.
  /// @throws InputError if there is no such record.
  Figure hinges() const;

  /// As CSV: a row for each record and period.
  /// @param number  Of the storey, or else the top one.
  /// @throws InputError if there is no such storey, or an oscillator is impossible.
  void write_floor_spectra(std::optional<int> number, const FloorOscillators& request,
                           const TextSink& sink) const;

  /// The position of the storey whose series is wanted: that of the number, or else of the top one.
  /// @throws InputError if there is no such storey, or more than one record or case.
  /// @param asked  The option that asks for it, for messages.
  std::size_t series_storey(std::optional<int> number, const std::string& asked) const;
  void write_series(std::size_t storey, const TextSink& sink) const;

  /// @throws InputError if no spring of the building can yield.
  Figure loops(std::size_t storey) const;

 private:
  /// It keeps the last one, which serves both the series and the loops.
  const YieldedSeries& follow(std::size_t storey) const;

  /// Calls one of the two with the building of each case.
  template <class Linear, class Yielding>
  void for_each_building(const Linear& linear, const Yielding& yielding) const;

  std::size_t chosen_storey(std::optional<int> number) const;

  const OpenBuilding& open_;
  Shaking shaking_;
  std::shared_ptr<const RecordSet> records_;
  std::vector<LoadCase> cases_;
  DriftLimit limit_;
  std::optional<LinearBuilding> linear_;      ///< Of the first case, as is the next.
  std::optional<YieldingBuilding> yielding_;  ///< Unless a sum of modes will do.
  mutable std::optional<YieldedSeries> followed_;
  mutable std::optional<SuiteEnvelope> envelope_;
  bool members_;
  double tolerance_;
  RecordHardware hardware_;
  Warn warn_;
};

}  // namespace eccentra
