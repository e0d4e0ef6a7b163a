#include "records/files/archive.hpp"

#include <algorithm>
#include <array>
#include <clocale>
#include <deque>
#include <exception>
#include <new>
#include <utility>

#include "records/files/bytes.hpp"
#include "records/files/libarchive.hpp"
#include "records/tables/workbook.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t deepest_nesting = 5;
constexpr std::size_t archive_block = 1 << 16;

bool is_zip(std::string_view head) { return head.starts_with("PK\3\4") || head.starts_with("PK\5\6"); }
bool is_gzip(std::string_view head) { return head.starts_with("\x1F\x8B\x08"); }
bool is_tar(std::string_view head) {
  return head.size() >= 512 && head.substr(257, 5) == "ustar" && contains(head.substr(0, 265), {"\0", 1});
}

/// Whether a file is named as a document, which is a zip file but no archive of records.
bool is_office_document(const std::filesystem::path& path) {
  return is_one_of(lowered(path.extension().string()), {".xlsb", ".ods", ".docx", ".odt", ".pptx", ".kmz"});
}

bool is_hidden_member(std::string_view path) {
  const auto parts = split_words(path, "/");
  return std::any_of(parts.begin(), parts.end(), [](std::string_view part) {
    return part == "__MACOSX" || (part.starts_with('.') && part != "." && part != "..");
  });
}

/// Makes this thread's locale UTF-8 for a while: in the C locale, libarchive drops names that are not ASCII.
class Utf8Locale {
 public:
  Utf8Locale() {
    static const auto utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    before_ = uselocale(utf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { uselocale(before_); }

 private:
  locale_t before_;
};

}  // namespace

/// One archive, in a file or in memory.
class Archive::Level {
 public:
  Level(std::filesystem::path file, ArchiveMember member, std::string name)
      : file_(std::move(file)), member_(std::move(member)), name_(std::move(name)) {
    const std::string head = take_bytes(packed(), 512);
    gzipped_ = is_gzip(head);
    if (is_zip(head)) {
      open_zip();
      if (holds_workbook()) read_workbook();
    } else if (!gzipped_ || is_tar(take_bytes(unpacked(), 512))) {
      open_tar();
    }
  }

  std::optional<ArchiveMember> next() {
    if (!sheets_.empty()) {
      ArchiveMember sheet = std::move(sheets_.front());
      sheets_.pop_front();
      return sheet;
    }
    if (finished_) return std::nullopt;
    if (!reader_) {
      finished_ = true;
      return ArchiveMember{member_.path, sole_content()};
    }
    while (archive_entry* entry = next_entry()) {
      const std::string path = path_of(entry);
      if (libarchive().filetype(entry) != AE_IFREG || libarchive().hardlink(entry) != nullptr ||
          is_hidden_member(path))
        continue;
      return ArchiveMember{member_.path + "/" + path, content_of(entry, name_ + "/" + printable(path))};
    }
    finished_ = true;
    while (stream_ && stream_(buffer_) > 0) continue;  // gzip's checksum comes after the last member
    return std::nullopt;
  }

 private:
  ByteStream packed() const {
    return file_.empty() ? stream_memory(member_.bytes) : stream_file(file_, name_);
  }
  ByteStream unpacked() const { return gzipped_ ? stream_gunzip(packed(), name_) : packed(); }

  void open_zip() {
    const Libarchive& api = libarchive();
    reader_ = {api.read_new(), api.read_free};
    api.support_zip(reader_.get());
    check(file_.empty() ? api.open_memory(reader_.get(), member_.bytes.data(), member_.bytes.size())
                        : api.open_file(reader_.get(), file_.c_str(), archive_block));
  }

  /// Looks through the names of a zip file, and then starts it again.
  bool holds_workbook() {
    bool found = false;
    for (archive_entry* entry = nullptr; !found && (entry = next_entry()) != nullptr;)
      found = is_one_of(lowered(path_of(entry)), {"xl/workbook.xml", "[content_types].xml"});
    open_zip();
    return found;
  }

  static std::string path_of(archive_entry* entry) {
    const char* stored = libarchive().pathname(entry);
    std::string path = stored != nullptr ? stored : "unnamed";
    std::replace(path.begin(), path.end(), '\\', '/');
    while (path.starts_with("./")) path.erase(0, 2);
    return path;
  }

  void read_workbook() try {
    std::map<std::string, std::string> parts;
    std::size_t bytes = 0;
    while (archive_entry* entry = next_entry()) {
      const std::string path = path_of(entry);
      check_file_size(
          name_, bytes += (parts[lowered(path)] = content_of(entry, name_ + "/" + printable(path))).size());
    }
    auto sheets = read_sheets(name_, parts);
    if (!sheets) return open_zip();
    finished_ = true;
    for (Sheet& sheet : *sheets)
      sheets_.push_back({member_.path + (sheets->size() == 1 ? "" : "/" + sheet.name), std::move(sheet.text),
                         true, sheet.notes});
  } catch (const std::bad_alloc&) {
    throw RunError(name_ +
                   ": memory ran out in reading this workbook; allow more, or save its sheets as CSV");
  }

  // zlib unpacks a gzipped tar file, because libarchive does not verify gzip's checksum.
  void open_tar() {
    const Libarchive& api = libarchive();
    stream_ = unpacked();
    reader_ = {api.read_new(), api.read_free};
    api.support_tar(reader_.get());
    check(api.open_stream(reader_.get(), this, nullptr, supply, nullptr));
  }

  static la_ssize_t supply(archive* /*reader*/, void* level, const void** block) {
    Level& self = *static_cast<Level*>(level);
    *block = self.buffer_.data();
    try {
      return static_cast<la_ssize_t>(self.stream_(self.buffer_));
    } catch (...) {
      self.failure_ = std::current_exception();
      return -1;
    }
  }

  void check(la_ssize_t status) const {
    if (failure_) std::rethrow_exception(failure_);
    if (status >= 0) return;
    const char* cause = libarchive().error_string(reader_.get());
    throw InputError(name_, "the archive is damaged, truncated or encrypted (" +
                                printable(trimmed(cause != nullptr ? cause : "no cause given")) +
                                "); download it again, or unpack it yourself");
  }

  archive_entry* next_entry() {
    const Utf8Locale locale;
    archive_entry* entry = nullptr;
    const int status = libarchive().next_header(reader_.get(), &entry);
    check(status == ARCHIVE_WARN ? 0 : status);  // a warning here is about the name's encoding
    return status == ARCHIVE_EOF ? nullptr : entry;
  }

  std::string content_of(archive_entry* entry, const std::string& name) {
    const auto size = static_cast<std::uint64_t>(libarchive().size(entry));
    check_file_size(name, size);
    const ByteStream data = [this](std::span<char> buffer) {
      const la_ssize_t count = libarchive().read_data(reader_.get(), buffer.data(), buffer.size());
      check(count);
      return static_cast<std::size_t>(count);
    };
    std::string bytes = take_bytes(data, size);
    if (!take_bytes(data, 1).empty() || bytes.size() != size) check(-1);  // the end brings zip's checksum
    return bytes;
  }

  /// Gzip does not state a reliable size, so a large content is measured before it is kept.
  std::string sole_content() {
    constexpr std::size_t small = 1 << 24;
    const ByteStream stream = unpacked();
    std::string bytes = take_bytes(stream, small);
    if (bytes.size() < small) return bytes;
    std::size_t size = small;
    while (const std::size_t more = stream(buffer_)) check_file_size(name_, size += more);
    return take_bytes(unpacked(), size);
  }

  std::filesystem::path file_;  ///< Empty if the archive is `member_`.
  ArchiveMember member_;
  std::string name_;
  bool gzipped_ = false;
  bool finished_ = false;
  std::deque<ArchiveMember> sheets_;
  ByteStream stream_;
  std::array<char, archive_block> buffer_{};
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{nullptr, nullptr};
};

bool is_archive(std::string_view head) { return is_zip(head) || is_gzip(head) || is_tar(head); }

Archive::Archive(const std::filesystem::path& path, const std::string& name) : name_(name) {
  levels_.push_back(std::make_unique<Level>(path, ArchiveMember(), name));
}

Archive::~Archive() = default;

std::optional<ArchiveMember> Archive::next() {
  while (!levels_.empty()) {
    std::optional<ArchiveMember> member = levels_.back()->next();
    if (!member) {
      levels_.pop_back();
    } else if (!member->sheet && is_archive(member->bytes) && !is_office_document(member->path)) {
      const std::string name = name_ + printable(member->path);
      if (levels_.size() == deepest_nesting)
        throw InputError(name, "archives are nested too deeply; unpack the outer ones");
      levels_.push_back(std::make_unique<Level>("", std::move(*member), name));
    } else {
      return member;
    }
  }
  return std::nullopt;
}

}  // namespace eccentra
