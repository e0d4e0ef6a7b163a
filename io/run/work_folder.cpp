#include "io/run/work_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "io/output/posix_file.hpp"
#include "io/run/manifest.hpp"

namespace eccentra {
namespace {

constexpr const char* manifest_name = "manifest.json";

std::filesystem::path link_followed(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_symlink(path, error)) return path;
  const std::filesystem::path target = std::filesystem::canonical(path, error);
  return error ? path : target;
}

void remove_quietly(const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::remove(path, ignored);
}

}  // namespace

WorkFolder::WorkFolder(const std::filesystem::path& output)
    : output_(link_followed(output)), path_(output_.string() + ".partial") {}

std::filesystem::path WorkFolder::values_file(std::uint64_t fingerprint) const {
  return path_ / fmt::format("results.{:016x}.values", fingerprint);
}

std::optional<ResultsHeader> WorkFolder::read_manifest() const {
  if (!std::filesystem::is_regular_file(path_ / manifest_name)) return std::nullopt;
  const PosixFile file(path_ / manifest_name, O_RDONLY);
  std::string text(file.size(), '\0');
  file.read_at(0, std::as_writable_bytes(std::span(text)));
  return parse_manifest(text);
}

void WorkFolder::write_manifest(const ResultsHeader& header) const {
  const std::string text = manifest_text(header);
  // If it is lost, the journals still say whose work they hold, and the next run writes it again.
  write_whole(path_ / manifest_name, std::as_bytes(std::span(text)));
}

std::vector<std::filesystem::path> WorkFolder::files_ending(const std::string& extension) const {
  std::vector<std::filesystem::path> files;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(path_, absent))
    if (entry.path().extension() == extension) files.push_back(entry.path());
  std::sort(files.begin(), files.end());
  return files;
}

std::vector<JournalFile> WorkFolder::journals() const {
  std::vector<JournalFile> journals;
  for (const std::filesystem::path& file : files_ending(".blocks")) {
    Shard shard;
    const bool sharded =
        std::sscanf(file.filename().c_str(), "shard-%zu-of-%zu.", &shard.number, &shard.count) == 2 &&
        shard.number >= 1 && shard.number <= shard.count;
    journals.push_back({file, sharded ? std::optional(shard) : std::nullopt});
  }
  return journals;
}

std::filesystem::path WorkFolder::new_journal(const std::optional<Shard>& shard) const {
  const std::string writer = shard ? fmt::format("shard-{}-of-{}", shard->number, shard->count) : "run";
  return path_ / fmt::format("{}.{}.blocks", writer, unique_tag());
}

std::filesystem::path WorkFolder::new_temporary() const { return path_ / (unique_tag() + ".tmp"); }

void WorkFolder::remove_temporaries() const {
  for (const std::filesystem::path& file : files_ending(".tmp")) remove_quietly(file);
}

void WorkFolder::remove_values() const {
  for (const std::filesystem::path& file : files_ending(".values")) remove_quietly(file);
}

void WorkFolder::remove() const {
  remove_temporaries();
  remove_values();
  for (const JournalFile& journal : journals()) remove_quietly(journal.path);
  for (const std::filesystem::path& file : {path_ / manifest_name, stop_file(), lock_file(), path_})
    remove_quietly(file);
}

}  // namespace eccentra
