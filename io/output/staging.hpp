#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace eccentra {

/// A hidden folder in which outputs are made before they take their names, so that a failure leaves
/// nothing half-written. It is removed, with whatever is still in it, when this object ends.
class StagingFolder {
 public:
  /// @param parent  The folder that the outputs are meant for; empty for the current one.
  /// @throws InputError if it is missing or cannot be written to.
  explicit StagingFolder(const std::filesystem::path& parent);
  StagingFolder(const StagingFolder&) = delete;
  StagingFolder& operator=(const StagingFolder&) = delete;
  ~StagingFolder();

  const std::filesystem::path& path() const { return path_; }

  /// Moves a finished file out of the folder, replacing any file at `target`.
  /// @throws InputError if that is an input.
  void publish(const std::filesystem::path& name, const std::filesystem::path& target) const;

 private:
  std::filesystem::path path_;
};

/// @throws RunError if it cannot be written.
void write_whole_file(const std::filesystem::path& file, std::string_view text);

/// Writes the pieces that `produce` gives. The file appears whole or not at all, and replaces any of its
/// name.
void write_in_pieces(const std::filesystem::path& file,
                     const std::function<void(const std::function<void(std::string_view)>&)>& produce);

}  // namespace eccentra
