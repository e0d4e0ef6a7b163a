#include "io/cluster/mpi_module.hpp"

#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>

namespace eccentra {
namespace {

/// MPI's default handler ends the job on any error, so no call here needs checking.
class MpiCluster final : public Cluster {
 public:
  explicit MpiCluster(const std::vector<int>& processors) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    find_seat(processors);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  Seat seat() const override { return seat_; }

  void send(int to, const std::string& bytes) override {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, to, 0, MPI_COMM_WORLD, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) sched_yield();
  }

  std::optional<Message> poll() override {
    int arrived = 0;
    MPI_Status status;
    for (int attempt = 0; attempt < 2 && arrived == 0; ++attempt)  // the first may only make progress
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(size), '\0')};
    MPI_Recv(message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  void finish() override { MPI_Finalize(); }

  [[noreturn]] void abort(int exit_code) override {
    MPI_Abort(MPI_COMM_WORLD, exit_code);
    std::_Exit(exit_code);
  }

 private:
  void find_seat(const std::vector<int>& processors) {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &machine);
    int local_rank = 0;
    int local_ranks = 0;
    MPI_Comm_rank(machine, &local_rank);
    MPI_Comm_size(machine, &local_ranks);

    int last_processor = processors.back();
    MPI_Allreduce(MPI_IN_PLACE, &last_processor, 1, MPI_INT, MPI_MAX, machine);
    std::vector<int> users(static_cast<std::size_t>(last_processor) + 1);
    for (const int processor : processors) users[static_cast<std::size_t>(processor)] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), static_cast<int>(users.size()), MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);
    double share = 1e-6;
    for (const int processor : processors) share += 1.0 / users[static_cast<std::size_t>(processor)];
    seat_ = {static_cast<std::size_t>(local_rank), static_cast<std::size_t>(local_ranks),
             std::max<std::size_t>(1, static_cast<std::size_t>(share))};
  }

  int rank_ = 0;
  int size_ = 1;
  Seat seat_;
};

}  // namespace
}  // namespace eccentra

eccentra::Cluster* eccentra_join_mpi(const std::vector<int>& processors) {
  return new eccentra::MpiCluster(processors);
}
