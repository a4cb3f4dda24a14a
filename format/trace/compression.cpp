#include "format/trace/compression.h"

#include <zstd.h>
#include <zstd_errors.h>

#include "format/base/error.h"
#include "format/base/hash.h"

namespace glidetrace {
namespace {

constexpr int kLevel = 1;
constexpr int kFastLevel = -3;
constexpr int kWindowLog = 22;
constexpr int kMaxWindowLog = 24;
constexpr size_t kBlockHeaderBytes = 3;

}  // namespace

Compressor::Compressor() : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!context_) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, kLevel);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_windowLog, kWindowLog);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
}

void Compressor::set_fast(bool fast) {
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, fast ? kFastLevel : kLevel);
}

void Compressor::add(Bytes bytes) { run(bytes, Step::kContinue); }

void Compressor::flush() { run({}, Step::kFlush); }

Bytes Compressor::finish() {
  run({}, Step::kEnd);
  return Bytes(frame_).first(std::exchange(used_, 0));
}

void Compressor::run(Bytes bytes, Step step) {
  const ZSTD_EndDirective directive = step == Step::kContinue ? ZSTD_e_continue
                                      : step == Step::kFlush  ? ZSTD_e_flush
                                                              : ZSTD_e_end;
  ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
  size_t pending = 0;
  do {
    if (frame_.size() < used_ + ZSTD_CStreamOutSize()) frame_.resize(used_ + 2 * ZSTD_CStreamOutSize());
    ZSTD_outBuffer out{frame_.data(), frame_.size(), used_};
    pending = ZSTD_compressStream2(context_.get(), &out, &in, directive);
    if (ZSTD_isError(pending) != 0) throw Error("cannot compress: {}", ZSTD_getErrorName(pending));
    used_ = out.pos;
  } while (in.pos < in.size || (step != Step::kContinue && pending > 0));
}

Decompressor::Decompressor() : context_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!context_) throw std::bad_alloc();
  ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, kMaxWindowLog);
}

Decompressed Decompressor::read(const File& file, uint64_t offset, size_t limit) {
  using Outcome = Decompressed::Outcome;
  Decompressed result{.end = offset};
  const auto stop = [&](Outcome outcome, std::string reason) {
    result.outcome = outcome;
    result.reason = std::move(reason);
    return std::move(result);
  };
  ZSTD_DCtx_reset(context_.get(), ZSTD_reset_session_only);
  result.bytes.reserve(std::min(last_size_ + last_size_ / 4, limit));
  Bytes unread;
  // zstd gets a block at a time, without the next one's header that it asks for too, so that damage costs none of the
  // blocks before it.
  for (size_t wanted = 1; wanted > 0;) {
    if (unread.empty()) unread = file.read(result.end, buffers_->input);
    const size_t block = wanted > kBlockHeaderBytes ? wanted - kBlockHeaderBytes : wanted;
    ZSTD_inBuffer in{unread.data(), std::min(block, unread.size()), 0};
    ZSTD_outBuffer out{buffers_->output.data(), buffers_->output.size(), 0};
    wanted = ZSTD_decompressStream(context_.get(), &out, &in);
    if (ZSTD_getErrorCode(wanted) == ZSTD_error_frameParameter_windowTooLarge)
      return stop(Outcome::kDamaged,
                  fmt::format("it needs a window above the limit of {}", byte_size(1U << kMaxWindowLog)));
    if (ZSTD_isError(wanted) != 0) return stop(Outcome::kDamaged, ZSTD_getErrorName(wanted));
    if (result.bytes.size() + out.pos > limit) {
      return stop(Outcome::kDamaged, fmt::format("it unpacks to more than the limit of {}", byte_size(limit)));
    }
    if (wanted > 0 && unread.empty() && out.pos == 0) return stop(Outcome::kCut, "");
    append(result.bytes, Bytes(buffers_->output).first(out.pos));
    unread = unread.subspan(in.pos);
    result.end += in.pos;
  }
  last_size_ = result.bytes.size();
  return result;
}

uint32_t batch_check(Bytes batch) { return static_cast<uint32_t>(hash64(batch)); }

}  // namespace glidetrace
