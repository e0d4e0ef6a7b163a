#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace eccentra {

/// Makes each value once for as long as it is in use or among the latest used. Safe to share among threads.
/// A Value has a member bytes(), whose answer may grow.
template <class Value, class Key = std::size_t>
class BoundedCache {
 public:
  /// The limits are on what it keeps alive, which always includes the last value asked for.
  BoundedCache(std::size_t most_values, std::size_t most_bytes)
      : most_values_(most_values), most_bytes_(most_bytes) {}

  /// @param arguments  For the value's constructor. Other threads that want this key wait for it.
  template <class... Arguments>
  std::shared_ptr<const Value> get(const Key& key, const Arguments&... arguments) {
    const std::shared_ptr<Slot> slot = slot_for(key);
    {
      const std::scoped_lock lock(slot->making);
      if (!slot->value) slot->value.emplace(arguments...);
    }
    keep(slot, slot->value->bytes());
    return {slot, &*slot->value};
  }

 private:
  struct Slot;
  using Slots = std::list<std::shared_ptr<Slot>>;

  struct Slot {
    std::mutex making;
    std::optional<Value> value;
    std::optional<typename Slots::iterator> place;  ///< Among the kept.
    std::size_t bytes = 0;
  };

  std::shared_ptr<Slot> slot_for(const Key& key) {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<Slot> slot = alive_[key].lock();
    if (!slot) alive_[key] = slot = std::make_shared<Slot>();
    if (alive_.size() > next_sweep_) {
      std::erase_if(alive_, [](const auto& item) { return item.second.expired(); });
      next_sweep_ = 2 * alive_.size();
    }
    return slot;
  }

  void keep(const std::shared_ptr<Slot>& slot, std::size_t bytes) {
    Slots dropped;  // freed once the lock is released
    const std::scoped_lock lock(mutex_);
    if (slot->place) drop(*slot->place, dropped);
    slot->place = kept_.insert(kept_.end(), slot);
    kept_bytes_ += slot->bytes = bytes;
    while (kept_.size() > 1 && (kept_.size() > most_values_ || kept_bytes_ > most_bytes_))
      drop(kept_.begin(), dropped);
  }

  void drop(typename Slots::iterator place, Slots& dropped) {
    kept_bytes_ -= (*place)->bytes;
    (*place)->place.reset();
    dropped.splice(dropped.end(), kept_, place);
  }

  std::size_t most_values_;
  std::size_t most_bytes_;
  std::mutex mutex_;
  std::map<Key, std::weak_ptr<Slot>> alive_;
  std::size_t next_sweep_ = 0;
  Slots kept_;  ///< From the least recently used.
  std::size_t kept_bytes_ = 0;
};

}  // namespace eccentra
