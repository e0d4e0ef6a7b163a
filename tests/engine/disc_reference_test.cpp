// The disc on real records, against peaks that were computed independently.

#include <algorithm>
#include <fstream>
#include <map>
#include <numbers>
#include <sstream>

#include "engine/released/families.hpp"
#include "kernels/cpu_processor.hpp"
#include "kernels/elastic/peaks.hpp"
#include "records/record.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

/// The rows of a CSV file after its header, with spaces for commas.
std::vector<std::istringstream> reference_rows(const std::string& name) {
  std::ifstream file(shared_path("reference/" + name));
  std::vector<std::istringstream> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::replace(line.begin(), line.end(), ',', ' ');
    rows.emplace_back(line);
  }
  return rows;
}

Record reference_record(const std::string& name) {
  Record record;
  for (std::istringstream& row : reference_rows("records/" + name + ".csv")) {
    double time = 0;
    double value = 0;
    row >> time >> value;
    if (record.acceleration.size() == 1) record.dt = time;
    record.acceleration.push_back(value * gravity);
  }
  return record;
}

struct ReferenceCases {
  Record record;
  ModalBatch discs{.modes = 2, .outputs = 4};
  ModalBatch oscillators{.modes = 1, .outputs = 1};
  std::vector<double> disc_peaks;
  std::vector<double> oscillator_peaks;
};

std::map<std::string, ReferenceCases> reference_cases() {
  std::map<std::string, ReferenceCases> by_record;
  const auto disc = make_model("disc");
  for (std::istringstream& row : reference_rows("disc-peaks.csv")) {
    std::string name;
    row >> name;
    ReferenceCases& cases = by_record[name];
    if (cases.record.acceleration.empty()) cases.record = reference_record(name);
    Grid point;
    for (const Quantity& axis : disc->axes()) row >> point.axes.emplace_back(Axis{axis, {0}}).values[0];
    cases.discs.append(disc->systems(point, 0, 1), 0);
    cases.oscillators.append({1, 1, {2 * std::numbers::pi / point.periods()[0]}, point.dampings(), {1}}, 0);
    for (int k = 0; k < 4; ++k) row >> cases.disc_peaks.emplace_back();
    row >> cases.oscillator_peaks.emplace_back();
  }
  return by_record;
}

}  // namespace

TEST_CASE("every method, precision and back end matches all 496 reference analyses", "[shared]") {
  const std::map<std::string, ReferenceCases> by_record = reference_cases();
  on_every_backend([&](Processor& backend) {
    for (const double tolerance : {1e-3, 1e-4}) {
      by_every_method({.tolerance = tolerance}, [&](const SolverSettings& settings) {
        std::size_t rows = 0;
        for (const auto& entry : by_record) {
          INFO(entry.first);
          const ReferenceCases& cases = entry.second;
          const auto peaks = [&](const ModalBatch& systems) {
            return compute_peaks(backend, systems, cases.record.acceleration, cases.record.dt, settings);
          };
          CHECK(worst_error(peaks(cases.discs), cases.disc_peaks, 4) <= tolerance);
          CHECK(worst_error(peaks(cases.oscillators), cases.oscillator_peaks, 1) <= tolerance);
          rows += cases.discs.size();
        }
        CHECK(rows == 496);
      });
    }
  });
}

}  // namespace eccentra::test
