#include "io/figures/draw.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <deque>
#include <fstream>
#include <sstream>
#include <thread>

#include "io/figures/figure_script.hpp"
#include "io/output/staging.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

std::string image_format(const std::filesystem::path& file) {
  std::string format = file.extension().string();
  format.erase(0, 1);
  for (char& letter : format) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return format;
}

/// gnuplot does not notice a full disk, so an image counts as whole only if it ends as its format must.
bool image_is_whole(const std::filesystem::path& file) {
  const std::string format = image_format(file);
  std::string tail(16, '\0');
  const auto length = static_cast<std::streamoff>(tail.size());
  std::ifstream(file, std::ios::binary).seekg(-length, std::ios::end).read(tail.data(), length);
  return tail.find(format == "svg" ? "</svg>" : format == "pdf" ? "%%EOF" : "IEND") != std::string::npos;
}

/// One figure being drawn by gnuplot, which is started directly, with no shell and no start-up file.
class GnuplotJob {
 public:
  GnuplotJob(const NamedFigure& named, std::vector<std::string> formats, const std::filesystem::path& folder)
      : stem_((folder / named.name).string()), formats_(std::move(formats)) {
    const FigureSource source = figure_source(named.figure, named.name, formats_);
    write_whole_file(stem_ + ".csv", source.csv);
    write_whole_file(stem_ + ".gp", source.script);
    start(folder, named.name);
  }
  GnuplotJob(const GnuplotJob&) = delete;
  GnuplotJob& operator=(const GnuplotJob&) = delete;
  ~GnuplotJob() { wait(); }

  void finish() {
    const bool succeeded = wait();
    std::ostringstream messages;
    messages << std::ifstream(stem_ + ".log").rdbuf();
    std::filesystem::remove(stem_ + ".log");
    if (!succeeded) throw RunError("gnuplot (5.4 or later is needed) failed:\n" + messages.str());
    for (const std::string& format : formats_)
      if (!image_is_whole(stem_ + "." + format))
        throw RunError("gnuplot left a figure unfinished; is the disk full?\n" + messages.str());
  }

 private:
  void start(const std::filesystem::path& folder, const std::string& name) {
    std::array<std::string, 3> words{"gnuplot", "--default-settings", name + ".gp"};
    const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
    const std::string log = name + ".log";
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    const int error = posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
      throw RunError("figures need gnuplot, which cannot be started (" +
                     std::generic_category().message(error) + "); on Debian, install gnuplot-nox");
  }

  /// Whether the process ended well.
  bool wait() {
    int status = -1;
    while (process_ > 0 && waitpid(process_, &status, 0) < 0 && errno == EINTR) continue;
    process_ = 0;
    return status == 0;
  }

  std::string stem_;
  std::vector<std::string> formats_;
  pid_t process_ = 0;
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
