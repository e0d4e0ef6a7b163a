#include "cli/campaigns/progress_display.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "cli/console.hpp"
#include "support/readable.hpp"

namespace eccentra::cli {
namespace {

constexpr std::size_t bar_width = 30;
constexpr const char* erase_line = "\r\033[K";

}  // namespace

ProgressDisplay::ProgressDisplay() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

ProgressDisplay::~ProgressDisplay() {
  if (bar_shown_) std::fputs(erase_line, stderr);
}

void ProgressDisplay::show(const Progress& progress) {
  if (!started_) {
    started_ = true;
    start_ = Clock::now();
    next_due_ = on_terminal_ ? 0 : 2;
    if (progress.cost_resumed > 0)
      note(fmt::format("resuming: {} of {} analyses are done", readable_count(progress.analyses_resumed),
                       readable_count(progress.analyses)));
    return;
  }
  const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
  const double gained = progress.cost_done - progress.cost_resumed;
  if (elapsed < next_due_ || gained <= 0) return;
  next_due_ = elapsed + (on_terminal_ ? 0.1 : std::clamp(elapsed / 4, 2.0, 300.0));

  const double share = progress.cost_done / progress.cost;
  const std::string left = readable_duration(elapsed * (progress.cost - progress.cost_done) / gained);
  const double percent = std::floor(100 * share);
  if (!on_terminal_) {
    note(fmt::format("{:.0f}% done ({} of {} analyses), {} left", percent,
                     readable_count(progress.analyses_done), readable_count(progress.analyses), left));
    return;
  }
  std::string bar(static_cast<std::size_t>(share * bar_width), '#');
  bar.resize(bar_width, '.');
  std::fputs(fmt::format("{}[{}] {:3.0f}%  {} left", erase_line, bar, percent, left).c_str(), stderr);
  bar_shown_ = true;
}

}  // namespace eccentra::cli
