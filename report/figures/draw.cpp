#include "report/figures/draw.hpp"

#include <algorithm>
#include <deque>
#include <fstream>
#include <optional>
#include <sstream>
#include <system_error>
#include <thread>

#include "io/output/staging.hpp"
#include "records/text/strings.hpp"
#include "report/figures/figure_script.hpp"
#include "support/errors.hpp"
#include "support/process.hpp"

namespace eccentra {
namespace {

std::string image_format(const std::filesystem::path& file) {
  return lowered(file.extension().string().erase(0, 1));
}

/// gnuplot does not notice a full disk, so an image counts as whole only if it ends as its format must.
bool image_is_whole(const std::filesystem::path& file) {
  const std::string format = image_format(file);
  std::string tail(16, '\0');
  const auto length = static_cast<std::streamoff>(tail.size());
  std::ifstream(file, std::ios::binary).seekg(-length, std::ios::end).read(tail.data(), length);
  return tail.find(format == "svg" ? "</svg>" : format == "pdf" ? "%%EOF" : "IEND") != std::string::npos;
}

/// One figure being drawn by gnuplot, which reads no start-up file.
class GnuplotJob {
 public:
  GnuplotJob(const NamedFigure& named, std::vector<std::string> formats, const std::filesystem::path& folder)
      : stem_((folder / named.name).string()), formats_(std::move(formats)) {
    const FigureSource source = figure_source(named.figure, named.name, formats_);
    write_whole_file(stem_ + ".csv", source.csv);
    write_whole_file(stem_ + ".gp", source.script);
    try {
      process_.emplace(std::vector<std::string>{"gnuplot", "--default-settings", named.name + ".gp"},
                       stem_ + ".log");
    } catch (const std::system_error& error) {
      throw RunError("figures need gnuplot, which cannot be started (" + error.code().message() +
                     "); on Debian, install gnuplot-nox");
    }
  }

  void finish() {
    const bool succeeded = process_->wait();
    std::ostringstream messages;
    messages << std::ifstream(stem_ + ".log").rdbuf();
    std::filesystem::remove(stem_ + ".log");
    if (!succeeded) throw RunError("gnuplot (5.4 or later is needed) failed:\n" + messages.str());
    for (const std::string& format : formats_)
      if (!image_is_whole(stem_ + "." + format))
        throw RunError("gnuplot left a figure unfinished; is the disk full?\n" + messages.str());
  }

 private:
  std::string stem_;
  std::vector<std::string> formats_;
  std::optional<ChildProcess> process_;
};

}  // namespace

void validate_image_name(const std::filesystem::path& file) {
  const std::string format = image_format(file);
  if (format != "svg" && format != "pdf" && format != "png")
    throw InputError(file.string(), "a figure's name must end in .svg, .pdf or .png");
}

void draw_figure(const Figure& figure, const std::filesystem::path& file) {
  validate_image_name(file);
  const std::string format = image_format(file);
  const StagingFolder staging(file.parent_path());
  GnuplotJob({"figure", figure}, {format}, staging.path()).finish();
  staging.publish("figure." + format, file);
}

void draw_figure_files(const std::vector<NamedFigure>& figures, const std::filesystem::path& folder) {
  const std::size_t at_once = std::clamp(std::thread::hardware_concurrency(), 2U, 4U);
  const std::vector<std::string> formats{"svg", "pdf", "png"};
  std::deque<GnuplotJob> running;
  for (const NamedFigure& figure : figures) {
    if (running.size() > at_once) {
      running.front().finish();
      running.pop_front();
    }
    running.emplace_back(figure, formats, folder);
  }
  for (GnuplotJob& job : running) job.finish();
}

}  // namespace eccentra
