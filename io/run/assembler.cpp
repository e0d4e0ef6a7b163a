#include "io/run/assembler.hpp"

#include <fcntl.h>

#include <utility>

namespace eccentra {
namespace {

// Sending the file to the disk as it grows leaves little to wait for at the end.
constexpr std::size_t most_unsynced_values = std::size_t{1} << 17;

}  // namespace

void append_block(ResultsWriter& writer, const Block& block, std::span<const double> values) {
  if (block.spectrum) return writer.append_spectrum(values);
  for (std::size_t v = 0; v * block.count < values.size(); ++v)
    writer.append(v, values.subspan(v * block.count, block.count));
}

Assembler::Temporary::~Temporary() {
  std::error_code ignored;
  std::filesystem::remove(path, ignored);
}

Assembler::Assembler(const WorkFolder& folder, ResultsHeader header, const BlockPlan& plan, BlockStore& store)
    : folder_(folder),
      plan_(plan),
      store_(store),
      header_(std::move(header)),
      temporary_{folder.new_temporary()} {
  for (const std::string& backend : store.backends())
    if (header_.backend.find(backend) == std::string::npos)
      header_.backend += (header_.backend.empty() ? "" : "; ") + backend;
}

void Assembler::catch_up(const std::atomic<bool>& stop) {
  if (!writer_) {  // by now the other threads are computing
    writer_.emplace(temporary_.path, header_);
    for_syncing_.emplace(temporary_.path, O_RDONLY);
  }
  for (; next_ < plan_.size() && store_.has(next_) && !stop; ++next_) {
    const std::vector<double> values = store_.read(next_);
    append_block(*writer_, plan_.at(next_), values);
    unsynced_values_ += values.size();
    if (unsynced_values_ < most_unsynced_values) continue;
    for_syncing_->start_sync();
    unsynced_values_ = 0;
  }
}

void Assembler::publish() {
  writer_->close();
  for_syncing_->sync();  // this descriptor has been open throughout, so it learns of any failed write
  publish_durably(temporary_.path, folder_.output());
  store_.settle();
  folder_.remove();
}

}  // namespace eccentra
