#include "report/figures/draw.hpp"

#include <algorithm>
#include <deque>
#include <fstream>
#include <optional>
#include <sstream>
#include <system_error>

#include "engine/campaign/threads.hpp"
#include "io/output/python.hpp"
#include "io/output/staging.hpp"
#include "records/text/strings.hpp"
#include "report/figures/figure_json.hpp"
#include "report/figures/figure_script.hpp"
#include "support/process.hpp"

namespace eccentra {
namespace {
namespace drawing {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

constexpr const char* python_script =
#include "_draw.py.inc"
    ;

std::string image_format(const fs::path& file) { return lowered(file.extension().string().erase(0, 1)); }

/// gnuplot does not notice a full disk, so an image counts as whole only if it ends as its format must.
bool image_is_whole(const fs::path& file) {
  const std::string format = image_format(file);
  std::string tail(16, '\0');
  const auto length = static_cast<std::streamoff>(tail.size());
  std::ifstream(file, std::ios::binary).seekg(-length, std::ios::end).read(tail.data(), length);
  return tail.find(format == "svg" ? "</svg>" : format == "pdf" ? "%%EOF" : "IEND") != std::string::npos;
}

/// Why a program drew nothing, or not all.
struct Failure {
  bool missing = false;
  std::string words;
};

/// Runs commands in the folder, a few at a time.
std::optional<Failure> run_all(const std::vector<Words>& commands, const fs::path& folder,
                               std::size_t at_once) {
  std::deque<ChildProcess> running;
  std::optional<Failure> failure;
  std::size_t finished = 0;
  const auto log_of = [&](std::size_t job) { return folder / (std::to_string(job) + ".log"); };
  const auto finish_one = [&] {
    const bool succeeded = running.front().wait();
    running.pop_front();
    std::ostringstream messages;
    messages << std::ifstream(log_of(finished)).rdbuf();
    fs::remove(log_of(finished++));
    if (!succeeded && !failure) failure = {false, messages.str()};
  };
  for (std::size_t job = 0; job < commands.size() && !failure; ++job) {
    if (running.size() == at_once) finish_one();
    try {
      running.emplace_back(commands[job], log_of(job));
    } catch (const std::system_error& error) {
      failure = {true, error.code().message()};
      fs::remove(log_of(job));
    }
  }
  while (!running.empty()) finish_one();
  return failure;
}

/// The figures' files that are already in a folder, and the images wanted of them.
struct Drawing {
  fs::path folder;
  Words names;
  Words formats;

  std::optional<Failure> run(const std::vector<Words>& commands, std::size_t at_once) const {
    std::optional<Failure> failure = run_all(commands, folder, at_once);
    for (const std::string& name : names)
      for (const std::string& format : formats)
        if (!failure && !image_is_whole(folder / (name + "." += format)))
          failure = {false, "it left a figure unfinished; is the disk full?"};
    return failure;
  }

  std::optional<Failure> by_gnuplot() const {
    std::vector<Words> commands;
    commands.reserve(names.size());
    for (const std::string& name : names) commands.push_back({"gnuplot", "--default-settings", name + ".gp"});
    return run(commands, std::clamp<std::size_t>(default_threads(), 2, 4) + 1);
  }

  /// Python takes a second to start, so each process gets a share of the figures.
  std::optional<Failure> by_matplotlib() const {
    const std::size_t processes = std::min({default_threads(), std::size_t{4}, names.size()});
    std::vector<Words> commands(processes,
                                {python_program(), "-c", python_script, joined_cells(formats, ',')});
    for (std::size_t i = 0; i < names.size(); ++i) commands[i % processes].push_back(names[i]);
    std::optional<Failure> failure = run(commands, processes);
    if (failure && (contains(failure->words, "No module named") || contains(failure->words, "SyntaxError")))
      failure->missing = true;
    return failure;
  }
};

void draw_all(const std::vector<NamedFigure>& figures, const Words& formats, const fs::path& folder) {
  Drawing drawing{folder, {}, formats};
  for (const auto& [name, figure] : figures) {
    const FigureSource source = figure_source(figure, name, formats);
    write_whole_file(folder / (name + ".csv"), source.csv);
    write_whole_file(folder / (name + ".gp"), source.script);
    write_whole_file(folder / (name + ".figure.json"), figure_json(figure));
    drawing.names.push_back(name);
  }
  const std::optional<Failure> first = drawing.by_gnuplot();
  const std::optional<Failure> second = first ? drawing.by_matplotlib() : std::nullopt;
  if (!first || !second) return;
  if (!second->missing) throw RunError("matplotlib (3.6 or later is needed) failed:\n" + second->words);
  if (!first->missing) throw RunError("gnuplot (5.4 or later is needed) failed:\n" + first->words);
  throw NothingToDrawWith(
      "figures need gnuplot, or Python with matplotlib, and neither is found; install one (on Debian, "
      "gnuplot-nox; or pip install matplotlib)");
}

}  // namespace drawing
}  // namespace

void validate_image_name(const std::filesystem::path& file) {
  const std::string format = drawing::image_format(file);
  if (format != "svg" && format != "pdf" && format != "png")
    throw InputError(file.string(), "a figure's name must end in .svg, .pdf or .png");
}

void draw_figure(const Figure& figure, const std::filesystem::path& file) {
  validate_image_name(file);
  const std::string format = drawing::image_format(file);
  const StagingFolder staging(file.parent_path());
  drawing::draw_all({{"figure", figure}}, {format}, staging.path());
  staging.publish("figure." + format, file);
}

void draw_figure_files(const std::vector<NamedFigure>& figures, const std::filesystem::path& folder) {
  drawing::draw_all(figures, {"svg", "pdf", "png"}, folder);
}

}  // namespace eccentra
