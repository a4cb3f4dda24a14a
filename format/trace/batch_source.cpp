#include "format/trace/batch_source.h"

#include "format/base/error.h"
#include "format/base/thread.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr size_t kReadAheadBytes = kMebibyte;
constexpr size_t kBatchOverhead = kKibibyte;
constexpr size_t kMaxPools = 4096;

}  // namespace

BatchSource::BatchSource(TraceFile& file) : file_(file), thread_(start_thread([this] { read_ahead(); })) {}

BatchSource::~BatchSource() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

bool BatchSource::next(Batch& batch) {
  {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return ended_ || ready_.size() > 1; });
    if (ready_.empty()) {
      if (failure_) std::rethrow_exception(failure_);
      return false;
    }
    std::tie(batch.segment, batch.message) = std::move(ready_.front());
    ready_.pop_front();
    ready_weight_ -= kBatchOverhead + batch.message.size();
    batch.is_last = ready_.empty();
    if (ready_weight_ < kReadAheadBytes / 2 || ready_.size() < 2) changed_.notify_all();
  }
  unpack(batch);
  return true;
}

// On the thread that will use them: unpacked vertices take longer to reach another core than to unpack.
void BatchSource::unpack(Batch& batch) {
  batch.pools.clear();
  size_t vertex_bytes = 0;
  protozero::pbf_reader in = wire::message(batch.message);
  while (in.next(wire::batch::kPool, protozero::pbf_wire_type::length_delimited)) {
    if (batch.pools.size() == kMaxPools) throw Error("a batch exceeds the limit of {} vertex pools", kMaxPools);
    const VertexPool& pool = batch.pools.emplace_back(wire::get_bytes(in));
    if (pool.size_bytes() > kMaxSegmentBytes - vertex_bytes)
      throw Error("a batch exceeds the limit of {} of vertices", byte_size(kMaxSegmentBytes));
    vertex_bytes += static_cast<size_t>(pool.size_bytes());
  }
  if (vertices_.size() < vertex_bytes) vertices_ = Buffer(vertex_bytes + vertex_bytes / 8);
  MutableBytes rest = vertices_;
  for (VertexPool& pool : batch.pools) rest = pool.unpack(rest, columns_);
}

void BatchSource::read_ahead() {
  Ending ending;
  std::exception_ptr failure;
  uint64_t offset = 0;
  try {
    while (std::optional<Segment> read = file_.next()) {
      const auto segment = std::make_shared<const Segment>(std::move(*read));
      offset = segment->offset;
      for (const Bytes message : segment->batches) {
        std::unique_lock lock(mutex_);
        ready_weight_ += kBatchOverhead + message.size();
        ready_.emplace_back(segment, message);
        changed_.notify_all();
        changed_.wait(lock, [&] { return stopping_ || ready_weight_ < kReadAheadBytes || ready_.size() < 2; });
        if (stopping_) return;
      }
    }
    ending = file_.ending();
  } catch (const Error& error) {
    ending = {Ending::Kind::kDamaged, offset, error.what()};
  } catch (const protozero::exception&) {
    ending = {Ending::Kind::kDamaged, offset, "a message is malformed"};
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  ending_ = ending;
  failure_ = failure;
  ended_ = true;
  changed_.notify_all();
}

}  // namespace glidetrace
