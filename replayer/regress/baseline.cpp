#include "replayer/regress/baseline.h"

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/limits.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

constexpr std::string_view kBaselineHashes = "hashes.txt";
constexpr size_t kFrameHashDigits = 16;

Path baseline_picture(const Path& folder, uint64_t frame) { return folder / fmt::format("{:06}.png", frame); }
Path pending_baseline_picture(const Path& folder, uint64_t frame) { return folder / fmt::format(".{:06}.new", frame); }

}  // namespace

std::string frame_hash(const Surface& frame) { return fmt::format("{:0{}x}", frame.hash(), kFrameHashDigits); }

Baseline::Baseline(Path folder) : folder_(std::move(folder)) {
  const Path path = folder_ / kBaselineHashes;
  std::error_code error;
  if (!std::filesystem::exists(path, error))
    throw Error("there is no baseline {}; --update writes it", to_utf8(folder_));
  const std::string text = decode_text_file(as_text(read_file(path, kMaxIndexBytes)));
  for (const std::string_view line : split(text, "\r\n")) {
    const std::vector<std::string_view> words = split(line, " ");
    if (words.size() != 2 || parse_number(words[0]) != hashes_.size() || words[1].size() != kFrameHashDigits) {
      throw Error("{} lacks the line for frame {}; --update writes it anew", to_utf8(path), hashes_.size());
    }
    hashes_.emplace_back(words[1]);
  }
}

std::optional<OwnedSurface> Baseline::picture(uint64_t frame, const PixelFormat& format) const {
  const Path path = baseline_picture(folder_, frame);
  std::error_code error;
  if (!std::filesystem::exists(path, error)) return std::nullopt;
  return to_surface(read_png(path), format);
}

BaselineWriter::BaselineWriter(Path folder, bool with_pictures)
    : folder_(std::move(folder)),
      with_pictures_(with_pictures || std::filesystem::exists(baseline_picture(folder_, 0))) {}

BaselineWriter::~BaselineWriter() {
  std::error_code error;
  for (uint64_t frame = 0; with_pictures_ && frame < frames_; ++frame)
    std::filesystem::remove(pending_baseline_picture(folder_, frame), error);
}

void BaselineWriter::add(const Surface& frame) {
  if (with_pictures_ && !frame.bounds().empty())
    write_file(pending_baseline_picture(folder_, frames_), encode_png(to_picture(frame)));
  hashes_ += fmt::format("{} {}\n", frames_++, frame_hash(frame));
}

void BaselineWriter::commit() {
  for (uint64_t frame = 0; with_pictures_ && frame < frames_; ++frame) {
    const Path pending = pending_baseline_picture(folder_, frame);
    if (std::filesystem::exists(pending)) std::filesystem::rename(pending, baseline_picture(folder_, frame));
  }
  write_file(folder_ / kBaselineHashes, text_bytes(hashes_));
  for (uint64_t frame = frames_; std::filesystem::remove(baseline_picture(folder_, frame));) ++frame;
}

}  // namespace glidetrace
