#include "io/run/loans.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "engine/cluster/packet.hpp"
#include "engine/cluster/ranks.hpp"

namespace eccentra {
namespace {

// A rank sizes its loans to last about this long: long beside the wait for the next one, and short enough
// that little is lost in a crash or left uneven at the end.
constexpr std::chrono::milliseconds loan_time{300};
constexpr std::size_t most_loan_blocks = 4096;
constexpr std::size_t most_report_bytes = std::size_t{1} << 22;
constexpr std::chrono::microseconds lender_nap{500};

enum ReportPurpose : std::uint64_t { only_reporting, borrowing, leaving, giving_up };

}  // namespace

void serve_ranks(Cluster& cluster, Ledger& ledger, const std::filesystem::path& token,
                 std::atomic<bool>& stop, const std::atomic<bool>& failed) {
  PacketWriter start;
  start.put_array(std::filesystem::absolute(token).string());
  start.put_array(std::filesystem::absolute(ledger.values_file()).string());
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, start.bytes());

  for (int present = cluster.size() - 1; present > 0 && !failed;) {
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) {
      std::this_thread::sleep_for(lender_nap);
      continue;
    }
    PacketReader request(message->bytes);
    const std::uint64_t purpose = request.get();
    const std::size_t wanted = request.get();
    if (request.get() != 0 || purpose == giving_up) stop = true;
    if (purpose == borrowing) {
      PacketWriter reply;
      reply.put_array(ledger.lend(wanted, static_cast<std::size_t>(cluster.size())));
      cluster.send(message->from, reply.bytes());
    }
    ledger.receive({.entries = request.get_array<std::vector<JournalEntry>>(),
                    .extents = request.get_array<Bytes>(),
                    .promoted = request.get(),
                    .backend = request.get_array<std::string>()});
    if (purpose == leaving) --present;
    if (purpose == giving_up) {
      ledger.flush();
      cluster.send(message->from, "");
    }
  }
}

RemoteExchange::RemoteExchange(Cluster& cluster, const ResultsLayout& layout, const Workers& workers,
                               const std::atomic<bool>& stop, const Warn& warn)
    : cluster_(cluster),
      layout_(layout),
      processor_(*workers.processor),
      stop_(stop),
      loan_blocks_(workers.threads) {
  const std::string bytes = await_message(cluster_).bytes;
  PacketReader start(bytes);
  const auto token = start.get_array<std::string>();
  const auto values = start.get_array<std::string>();
  const auto on_synced = [this](std::span<const JournalEntry> entries) {
    const std::scoped_lock lock(gathering_);
    report_.entries.insert(report_.entries.end(), entries.begin(), entries.end());
  };
  const std::filesystem::path folder = std::filesystem::path(token).parent_path();
  std::string obstacle = "it does not see that folder";
  try {
    // Opening the folder above makes NFS forget that it has ever found this one missing.
    std::error_code unseen;
    const std::filesystem::directory_iterator above(folder.parent_path(), unseen);
    if (std::filesystem::exists(token, unseen))
      values_.emplace(values, layout_, ValuesFile::Role::joining, on_synced);
  } catch (const RunError& error) {
    obstacle = error.what();
  }
  if (!values_ && warn)
    warn(
        fmt::format("rank {} cannot write in {} ({}), so its results go through rank 0, which may slow the "
                    "job; put the output on a file system that all machines share",
                    cluster_.rank(), folder.string(), obstacle));
  last_loan_ = std::chrono::steady_clock::now();
}

void RemoteExchange::send_report(std::uint64_t purpose, std::size_t wanted) {
  std::unique_lock lock(gathering_);
  const LedgerReport report = std::exchange(report_, {});
  lock.unlock();
  PacketWriter request;
  request.put(purpose);
  request.put(wanted);
  request.put(stop_ ? 1 : 0);
  request.put_array(report.entries);
  request.put_array(report.extents);
  request.put(report.promoted);
  request.put_array(processor_.description());
  cluster_.send(0, request.bytes());
}

std::vector<std::size_t> RemoteExchange::take(std::size_t most) {
  const std::scoped_lock lock(talking_);
  if (stop_) return {};
  if (borrowed_.empty()) {
    const auto now = std::chrono::steady_clock::now();
    const auto lasted = now - std::exchange(last_loan_, now);
    if (lasted < loan_time / 2) loan_blocks_ = std::min(2 * loan_blocks_, most_loan_blocks);
    if (lasted > loan_time * 2) loan_blocks_ = (loan_blocks_ + 1) / 2;
    send_report(borrowing, loan_blocks_);
    const std::string reply = await_message(cluster_).bytes;
    const auto loan = PacketReader(reply).get_array<std::vector<std::size_t>>();
    borrowed_.assign(loan.begin(), loan.end());
    loan_blocks_ = std::max<std::size_t>(loan.size(), 1);
  }
  const auto end = borrowed_.begin() + static_cast<std::ptrdiff_t>(std::min(most, borrowed_.size()));
  std::vector<std::size_t> indices(borrowed_.begin(), end);
  borrowed_.erase(borrowed_.begin(), end);
  return indices;
}

void RemoteExchange::deliver(const BlockResult& result) {
  thread_local Bytes extent;
  const JournalEntry entry{result.index, layout_.encode(result, extent)};
  if (values_) values_->write(entry, extent);
  {
    const std::scoped_lock lock(gathering_);
    report_.promoted += result.promoted;
    if (values_) return;
    report_.entries.push_back(entry);
    report_.extents.insert(report_.extents.end(), extent.begin(), extent.end());
    if (report_.extents.size() < most_report_bytes) return;
  }
  const std::scoped_lock lock(talking_);
  send_report(only_reporting);
}

void RemoteExchange::leave() {
  if (values_) values_->flush();
  send_report(leaving);
}

void RemoteExchange::give_up() {
  try {
    if (values_) values_->flush();
  } catch (const RunError&) {  // the earlier failure is the one to report
  }
  send_report(giving_up);
  await_message(cluster_);
}

}  // namespace eccentra
