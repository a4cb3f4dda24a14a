// Checksummed zstd frames.
#pragma once

#include <array>
#include <memory>
#include <string>

#include "format/base/file.h"

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace glidetrace {

class Compressor {
 public:
  Compressor();

  // Between frames.
  void set_fast(bool fast);
  void add(Bytes bytes);
  // Ends a zstd block: what was added so far can be decompressed even if the rest of the frame is lost.
  void flush();
  // The finished frame, which lasts until the next add().
  Bytes finish();

 private:
  enum class Step : uint8_t { kContinue, kFlush, kEnd };
  void run(Bytes bytes, Step step);

  std::unique_ptr<ZSTD_CCtx_s, size_t (*)(ZSTD_CCtx_s*)> context_;
  Buffer frame_;
  size_t used_ = 0;
};

struct Decompressed {
  enum class Outcome : uint8_t { kWhole, kCut, kDamaged };

  Outcome outcome = Outcome::kWhole;
  std::string reason;  // of damage
  Buffer bytes;        // as far as they could be had
  uint64_t end = 0;    // the offset in the file that was reached
};

class Decompressor {
 public:
  Decompressor();

  // The frame at `offset`. One that holds more than `limit` bytes counts as damaged.
  Decompressed read(const File& file, uint64_t offset, size_t limit);

 private:
  // Each has room for one of zstd's blocks.
  struct Buffers {
    std::array<std::byte, 129 * kKibibyte> input;
    std::array<std::byte, 128 * kKibibyte> output;
  };

  std::unique_ptr<ZSTD_DCtx_s, size_t (*)(ZSTD_DCtx_s*)> context_;
  std::unique_ptr<Buffers> buffers_ = std::make_unique_for_overwrite<Buffers>();
  size_t last_size_ = 0;
};

// The check that follows a batch.
uint32_t batch_check(Bytes batch);

}  // namespace glidetrace
