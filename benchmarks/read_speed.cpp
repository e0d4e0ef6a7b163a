// Prints as JSON how fast one core turns text in memory into checked records, in MB of file a second of
// processor time: the best of five readings of 400,000 samples in each layout.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ctime>
#include <iterator>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "records/reading.hpp"
#include "records/synthetic.hpp"

namespace eccentra {
namespace {

constexpr std::size_t sample_count = 400'000;
constexpr double step = 0.005;

/// @param pattern  Formats a sample from its time {0} and its value {1}.
std::string file_text(std::string text, const char* pattern, std::size_t per_line) {
  static const Record motion = synthetic_motion({.duration = step * (sample_count - 1), .dt = step}, 0);
  for (std::size_t i = 0; i < sample_count; ++i) {
    fmt::format_to(std::back_inserter(text), fmt::runtime(pattern), step * static_cast<double>(i),
                   motion.acceleration[i]);
    if ((i + 1) % per_line == 0) text += '\n';
  }
  return text;
}

double megabytes_a_second(const std::string& text) {
  double best = 0;
  for (int reading = 0; reading < 5; ++reading) {
    std::string bytes = text;
    const std::clock_t start = std::clock();
    const FileRecords file = read_records("benchmark", std::move(bytes), {});
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    if (file.records.at(0).acceleration.size() != sample_count) throw std::runtime_error("samples were lost");
    best = std::max(best, static_cast<double>(text.size()) / 1e6 / seconds);
  }
  return best;
}

void measure_layouts() {
  const std::string peer = fmt::format("ACCELERATION IN UNITS OF G\nNPTS={}, DT={}\n", sample_count, step);
  const std::string esm =
      fmt::format("EVENT_NAME:\nSAMPLING_INTERVAL_S: {}\nNDATA: {}\nUNITS: m/s^2\n", step, sample_count);
  std::string decimal_commas = file_text("time (s);acc (m/s2)\n", "{0:.3f};{1:.6f}", 1);
  std::replace(decimal_commas.begin(), decimal_commas.end(), '.', ',');
  const std::vector<std::pair<const char*, std::string>> layouts{
      {"at2", file_text(peer, "{1:15.7E}", 5)},
      {"esm", file_text(esm, "{1:.6f}", 1)},
      {"csv", file_text("time (s),acc (m/s2)\n", "{0:.3f},{1:.6f}", 1)},
      {"csv_decimal_commas", decimal_commas},
      {"two_columns", file_text("time(s) acc(m/s2)\n", "{0:15.7E}{1:15.7E}", 1)},
      {"one_column", file_text("dt = 0.005\nacc (m/s2)\n", "{1:.6f}", 1)}};
  std::vector<std::string> entries;
  entries.reserve(layouts.size());
  for (const auto& [name, text] : layouts)
    entries.push_back(fmt::format(R"("{}": {:.0f})", name, megabytes_a_second(text)));
  fmt::print("{{\"megabytes_per_second\": {{{}}}}}\n", fmt::join(entries, ", "));
}

}  // namespace
}  // namespace eccentra

int main() try { eccentra::measure_layouts(); } catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
