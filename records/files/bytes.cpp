#include "records/files/bytes.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <new>
#include <system_error>
#include <utility>

#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra {
namespace {

[[noreturn]] void refuse_unreadable(const std::string& name, const std::error_code& error) {
  throw InputError(name, "cannot read it: " + error.message() + "; check the path and its permissions");
}

class Gunzip {
 public:
  Gunzip(ByteStream packed, std::string name) : packed_(std::move(packed)), name_(std::move(name)) {
    if (inflateInit2(&state_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&state_); }

  std::size_t read(std::span<char> buffer) {
    const auto room = static_cast<uInt>(std::min<std::size_t>(buffer.size(), 1 << 30));
    state_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    state_.avail_out = room;
    while (state_.avail_out == room && room > 0 && refill()) {
      // Several gzip streams may follow each other, and zeros may pad the last.
      if (between_streams_ && *state_.next_in == 0) {
        ++state_.next_in;
        --state_.avail_in;
        continue;
      }
      const int status = inflate(&state_, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) fail("damaged");
      between_streams_ = status == Z_STREAM_END;
      if (between_streams_) inflateReset(&state_);
    }
    return room - state_.avail_out;
  }

 private:
  bool refill() {
    if (state_.avail_in > 0) return true;
    state_.next_in = reinterpret_cast<Bytef*>(input_.data());
    state_.avail_in = static_cast<uInt>(packed_(input_));
    if (state_.avail_in == 0 && !between_streams_) fail("truncated");
    return state_.avail_in > 0;
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw InputError(name_, "the gzip data is " + fault + "; download the file again");
  }

  ByteStream packed_;
  std::string name_;
  z_stream state_{};
  bool between_streams_ = false;
  std::array<char, 1 << 15> input_{};
};

}  // namespace

ByteStream stream_file(const std::filesystem::path& path, const std::string& name) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error) refuse_unreadable(name, error);
  if (!is_regular_file(status))
    throw InputError(name, "it is a folder, a pipe or a device; name an ordinary file");
  std::FILE* opened = std::fopen(path.c_str(), "rbe");
  if (opened == nullptr) refuse_unreadable(name, {errno, std::generic_category()});
  return [name, file = std::shared_ptr<std::FILE>(opened, [](std::FILE* f) { std::fclose(f); })](
             std::span<char> buffer) {
    const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) refuse_unreadable(name, {errno, std::generic_category()});
    return count;
  };
}

ByteStream stream_memory(std::string_view bytes) {
  return [bytes](std::span<char> buffer) mutable {
    const std::size_t count = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(count);
    return count;
  };
}

ByteStream stream_gunzip(ByteStream packed, const std::string& name) {
  return [gunzip = std::make_shared<Gunzip>(std::move(packed), name)](std::span<char> buffer) {
    return gunzip->read(buffer);
  };
}

std::string take_bytes(const ByteStream& stream, std::size_t count) {
  // A size that an archive merely claims is trusted only so far.
  constexpr std::size_t first_piece = 1 << 20;
  std::string bytes;
  for (std::size_t filled = 0; filled < count;) {
    if (filled == bytes.size()) bytes.resize(std::min(count, std::max(first_piece, 4 * filled)));
    const std::size_t added = stream(std::span(bytes).subspan(filled));
    if (added == 0) return bytes.substr(0, filled);
    filled += added;
  }
  return bytes;
}

void check_file_size(const std::string& name, std::uint64_t size, std::size_t limit) {
  if (size > limit)
    throw InputError(name,
                     fmt::format("it is larger than the limit of {} for one file, unpacked; cut or split it",
                                 limit >= 1'000'000'000 ? fmt::format("{} GB", limit / 1'000'000'000)
                                                        : fmt::format("{} MB", limit / 1'000'000)));
}

std::string read_file(const std::filesystem::path& path, const std::string& name, std::size_t limit) {
  const ByteStream stream = stream_file(path, name);
  InputGuard::note(path);
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error) refuse_unreadable(name, error);
  check_file_size(name, size, limit);
  std::string bytes(size, '\0');
  bytes.resize(stream(bytes));
  return bytes;
}

}  // namespace eccentra
