#include "io/run/output_checks.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>

#include "engine/campaign/campaign.hpp"
#include "io/output/posix_file.hpp"
#include "io/results/results_layout.hpp"
#include "io/results/sources.hpp"
#include "io/run/manifest.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {

void check_output(const WorkFolder& folder, const ResultsHeader& header, bool replace) {
  const std::filesystem::path& output = folder.output();
  std::error_code error;
  if (!output.has_filename() || std::filesystem::is_directory(output, error))
    throw InputError(fmt::format(
        "the output '{}' is a folder or has no name; name a file, such as results.h5", output.string()));
  if (!std::filesystem::exists(output, error)) return;
  note_sources(header);
  InputGuard::check(output);
  if (!std::filesystem::is_regular_file(output, error))
    throw InputError(output.string(), "exists and is not an ordinary file; choose another output");
  if (!replace)
    throw InputError(output.string(),
                     "already exists; choose another output, or replace it with " + mention::toggle("force"));
}

void refuse_work_folder(const WorkFolder& folder, const std::error_code& error) {
  const std::string message =
      fmt::format("cannot make the folder {}: {}", folder.path().string(), error.message());
  if (error.value() == ENOSPC || error.value() == EDQUOT) throw RunError(message);
  throw InputError(folder.output().string(),
                   message + "; choose an output in a folder that exists and can be written to");
}

void check_writable(const WorkFolder& folder) {
  // Only trying tells: permissions do not show what a server or a special file system refuses.
  std::error_code error;
  const std::filesystem::path probe = std::filesystem::exists(folder.path(), error)
                                          ? folder.path() / unique_tag()
                                          : folder.path().parent_path() / ("." + unique_tag());
  if (!error) std::filesystem::create_directory(probe, error);
  if (error) refuse_work_folder(folder, error);
  std::filesystem::remove(probe, error);
}

void check_disk_space(const WorkFolder& folder, const ResultsHeader& header) {
  std::error_code unknown;
  const auto space =
      std::filesystem::space(std::filesystem::absolute(folder.output()).parent_path(), unknown);
  struct stat values {};
  stat(folder.values_file(fingerprint(header)).c_str(), &values);
  const double needed =
      static_cast<double>(ResultsLayout(header).end()) - 512 * static_cast<double>(values.st_blocks);
  if (unknown || space.capacity == 0 || needed <= static_cast<double>(space.available)) return;
  throw InputError(folder.output().string(),
                   fmt::format("the {} analyses give {} of results and need {} more of disk space, but {} is "
                               "free; free some space, write elsewhere, or keep fewer variables or single "
                               "precision under [output]",
                               readable_count(analysis_count(header)), readable_bytes(payload_bytes(header)),
                               readable_bytes(needed), readable_bytes(static_cast<double>(space.available))));
}

}  // namespace eccentra
