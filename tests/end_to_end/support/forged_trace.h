// A trace file round any messages at all, with the checksums right.
#pragma once

#include <zstd.h>

#include <protozero/pbf_writer.hpp>

#include "format/trace/compression.h"
#include "format/trace/wire.h"

namespace glidetrace {

class ForgedTrace {
 public:
  explicit ForgedTrace(std::string_view header) {
    append_value(bytes_, wire::Preamble());
    add_frame(field(wire::trace::kHeader, header));
  }

  void add_segment(std::string_view batch) {
    std::string frame = field(wire::trace::kBatch, batch);
    protozero::pbf_writer(frame).add_fixed32(wire::trace::kCheck, batch_check(text_bytes(batch)));
    add_frame(frame);
  }

  void add_index(std::string_view index) {
    const uint64_t offset = size();
    add_frame(field(wire::trace::kIndex, index));
    append_value(bytes_, wire::Footer{.index_offset = offset});
  }

  uint64_t size() const { return bytes_.size(); }
  Bytes bytes() const { return bytes_; }

  static std::string field(uint32_t number, std::string_view message) {
    std::string whole;
    protozero::pbf_writer out(whole);
    wire::add_bytes(out, number, text_bytes(message));
    return whole;
  }

 private:
  void add_frame(std::string_view content) {
    static const std::unique_ptr<ZSTD_CCtx, size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    const size_t start = bytes_.size();
    bytes_.resize(start + ZSTD_compressBound(content.size()));
    bytes_.resize(start + ZSTD_compressCCtx(context.get(), &bytes_[start], bytes_.size() - start, content.data(),
                                            content.size(), 1));
  }

  Buffer bytes_;
};

}  // namespace glidetrace
