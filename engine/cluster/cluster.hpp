#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace eccentra {

/// The processes of one job, which can send each other bytes. One thread at a time may use it.
class Cluster {
 public:
  struct Message {
    int from = 0;
    std::string bytes;
  };

  /// This process's place on its own machine.
  struct Seat {
    std::size_t local_rank = 0;
    std::size_t local_ranks = 1;
    std::size_t processors = 1;  ///< Those it may run on, less the share of other ranks that may too.
  };

  virtual ~Cluster() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual Seat seat() const = 0;

  virtual void send(int to, const std::string& bytes) = 0;

  /// A message that has arrived from any rank, if there is one.
  virtual std::optional<Message> poll() = 0;

  /// Leaves the job in good order; every rank must.
  virtual void finish() = 0;

  /// Ends every rank.
  [[noreturn]] virtual void abort(int exit_code) = 0;
};

}  // namespace eccentra
