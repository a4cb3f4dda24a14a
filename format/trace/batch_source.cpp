#include "format/trace/batch_source.h"

#include "format/base/error.h"
#include "format/base/thread.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr size_t kReadAheadBytes = 6 * kMebibyte;
constexpr size_t kBatchOverhead = kKibibyte;
constexpr size_t kMaxPools = 4096;
constexpr size_t kSpareBuffers = 8;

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
  std::unique_lock lock(mutex_);
  for (VertexPool& pool : batch.pools) {
    if (spare_.size() < kSpareBuffers && pool.words.capacity() < kReadAheadBytes)
      spare_.push_back(std::move(pool.words));
  }
  batch = {};
  changed_.wait(lock, [&] { return ended_ || ready_.size() > 1; });
  if (ready_.empty()) {
    if (failure_) std::rethrow_exception(failure_);
    return false;
  }
  batch = std::move(ready_.front());
  ready_.pop_front();
  ready_weight_ -= batch.weight;
  batch.is_last = ready_.empty();
  if (ready_weight_ < kReadAheadBytes / 2 || ready_.size() < 2) changed_.notify_all();
  return true;
}

Batch BatchSource::unpack(const std::shared_ptr<const Segment>& segment, Bytes message) {
  Batch batch{segment, message};
  size_t vertex_bytes = 0;
  protozero::pbf_reader in = wire::message(message);
  while (in.next(wire::batch::kPool, protozero::pbf_wire_type::length_delimited)) {
    if (batch.pools.size() == kMaxPools) throw Error("a batch exceeds the limit of {} vertex pools", kMaxPools);
    VertexPool& pool = batch.pools.emplace_back();
    if (const std::lock_guard lock(mutex_); !spare_.empty()) {
      pool.words = std::move(spare_.back());
      spare_.pop_back();
    }
    decode_vertex_pool(wire::get_bytes(in), kMaxSegmentBytes - vertex_bytes, pool);
    vertex_bytes += pool.words.size();
  }
  batch.weight = kBatchOverhead + message.size() + vertex_bytes;
  return batch;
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
        Batch batch = unpack(segment, message);
        std::unique_lock lock(mutex_);
        ready_weight_ += batch.weight;
        ready_.push_back(std::move(batch));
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
