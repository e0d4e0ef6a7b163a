#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "records/limits.hpp"

namespace eccentra {

/// Fills the start of a buffer with the next bytes of a stream and returns their number; 0 at the end.
using ByteStream = std::function<std::size_t(std::span<char>)>;

/// Each `name` is the file as messages show it.
/// @throws InputError, as do the streams, if the bytes cannot be read.
ByteStream stream_file(const std::filesystem::path& path, const std::string& name);
ByteStream stream_memory(std::string_view bytes);

/// Unpacks gzip data and verifies its checksums.
ByteStream stream_gunzip(ByteStream packed, const std::string& name);

/// The next `count` bytes, or as many as there are.
std::string take_bytes(const ByteStream& stream, std::size_t count);

/// @throws InputError if `size` is more than `limit`.
void check_file_size(const std::string& name, std::uint64_t size, std::size_t limit = most_file_bytes);

/// The whole of a regular file, which is noted as an input.
/// @throws InputError if it cannot be read or is larger than `limit`.
std::string read_file(const std::filesystem::path& path, const std::string& name,
                      std::size_t limit = most_file_bytes);

}  // namespace eccentra
