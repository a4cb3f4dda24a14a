#include "format/trace/batch_source.h"

#include "format/base/error.h"
#include "format/limits.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

constexpr size_t kMaxPools = 4096;

}  // namespace

bool BatchSource::next(Batch& batch) {
  if (!segment_) return false;
  batch.segment = segment_;
  batch.message = segment_->batches[next_batch_];
  if (++next_batch_ == segment_->batches.size()) {
    segment_ = read_segment();
    next_batch_ = 0;
  }
  batch.is_last = !segment_;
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

std::shared_ptr<const Segment> BatchSource::read_segment() {
  try {
    if (std::optional<Segment> read = segments_.next()) return std::make_shared<const Segment>(std::move(*read));
    ending_ = file_.ending();
  } catch (const Error& error) {
    ending_ = {Ending::Kind::kDamaged, file_.offset(), error.what()};
  } catch (const protozero::exception&) {
    ending_ = {Ending::Kind::kDamaged, file_.offset(), "a message is malformed"};
  }
  return nullptr;
}

}  // namespace glidetrace
