#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>

namespace eccentra {

/// A thread's room for one bank at a time. It is kept, since fresh pages would cost as much as filling them.
class BankMemory {
 public:
  static constexpr std::size_t usual_table_bytes = 24'000'000;

  /// Neither has any particular content.
  template <class Real>
  Real* tables(std::size_t count) {
    return static_cast<Real*>(tables_.at_least(count * sizeof(Real)));
  }

  /// @param doubled  For a bank of many modes under several components, which would overflow the usual room.
  std::span<std::byte> tiles(bool doubled) {
    const std::size_t bytes = (is_limited() ? 4'000'000 : 48'000'000)
                              << (doubled ? 1 : 0);  // no value depends on it
    return {static_cast<std::byte*>(tiles_.at_least(bytes)), bytes};
  }

  template <class Part>
  static std::span<Part> as(std::span<std::byte> room) {
    return {static_cast<Part*>(static_cast<void*>(room.data())), room.size() / sizeof(Part)};
  }

 private:
  /// Whether the process has a limit that counts memory it never touches.
  static bool is_limited();

  class Room {
   public:
    void* at_least(std::size_t bytes);

   private:
    std::unique_ptr<void, void (*)(void*)> start_{nullptr, std::free};
    std::size_t size_ = 0;
  };

  Room tables_;
  Room tiles_;
};

}  // namespace eccentra
