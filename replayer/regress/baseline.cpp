#include "replayer/regress/baseline.h"

#include <algorithm>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/log.h"
#include "format/limits.h"
#include "replayer/output/image_file.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

namespace glidetrace {
namespace {

constexpr std::string_view kBaselineHashes = "hashes.txt", kPictureHashes = "pictures.txt";
constexpr size_t kFrameHashDigits = 16;

Path baseline_picture(const Path& folder, uint64_t frame) { return folder / fmt::format("{:06}.png", frame); }
Path pending_baseline_picture(const Path& folder, uint64_t frame) { return folder / fmt::format(".{:06}.new", frame); }

std::string picture_hash(const Picture& picture) { return frame_hash(to_surface(picture, kPixels8888)); }

std::vector<std::string> read_hashes(const Path& path) {
  std::vector<std::string> hashes;
  const std::string text = decode_text_file(as_text(read_file(path, kMaxIndexBytes)));
  for (const std::string_view line : split(text, "\n")) {
    const std::vector<std::string_view> words = split(line, " ");
    if (words.size() != 2 || parse_number(words[0]) != hashes.size() || words[1].size() != kFrameHashDigits) {
      throw Error("{} lacks the line for frame {}; --update writes it anew", to_utf8(path), hashes.size());
    }
    hashes.push_back(lower_case(words[1]));
  }
  return hashes;
}

bool holds_pictures(const Path& folder) {
  std::error_code error;
  return std::ranges::any_of(std::filesystem::directory_iterator(folder, error), [](const auto& entry) {
    return entry.path().filename() == kPictureHashes ||
           (entry.path().extension() == ".png" && parse_number(to_utf8(entry.path().stem())));
  });
}

}  // namespace

std::string frame_hash(const Surface& frame) { return fmt::format("{:0{}x}", frame.hash(), kFrameHashDigits); }

Baseline::Baseline(Path folder) : folder_(std::move(folder)), has_pictures_(holds_pictures(folder_)) {
  std::error_code error;
  if (!std::filesystem::exists(folder_ / kBaselineHashes, error))
    throw Error("there is no baseline {}; --update writes it", to_utf8(folder_));
  hashes_ = read_hashes(folder_ / kBaselineHashes);
  if (std::filesystem::exists(folder_ / kPictureHashes, error)) picture_hashes_ = read_hashes(folder_ / kPictureHashes);
}

std::optional<Image> Baseline::picture(uint64_t frame, const PixelFormat& format) const {
  if (!has_pictures_ || hashes_[frame] == frame_hash({})) return std::nullopt;
  const Path path = baseline_picture(folder_, frame);
  Image image = read_image(path);
  const Picture picture = to_picture(image);
  bool is_stored = frame < picture_hashes_.size() && picture_hash(picture) == picture_hashes_[frame];
  // A picture lacks the alpha that went into the hash of its frame.
  if (picture_hashes_.empty() && format.alpha.bits > 0) {
    if (frame == 0)
      log::warn("nothing vouches for the pictures of {}; --update adds {}", to_utf8(folder_), kPictureHashes);
    is_stored = true;
  } else if (picture_hashes_.empty()) {
    is_stored = frame_hash(to_surface(picture, format)) == hashes_[frame];
  }
  if (!is_stored || image.is_deep)
    throw Error("{} is not the picture that was stored; --update stores the frames anew", to_utf8(path));
  return image;
}

BaselineWriter::BaselineWriter(Path folder, bool with_pictures)
    : folder_(std::move(folder)), with_pictures_(with_pictures || holds_pictures(folder_)) {}

BaselineWriter::~BaselineWriter() {
  std::error_code error;
  for (uint64_t frame = 0; with_pictures_ && frame < frames_; ++frame)
    std::filesystem::remove(pending_baseline_picture(folder_, frame), error);
}

void BaselineWriter::add(const Surface& frame) {
  if (with_pictures_) {
    const Picture picture = to_picture(frame);
    if (!picture.pixels.empty()) write_file(pending_baseline_picture(folder_, frames_), encode_png(picture));
    picture_hashes_ += fmt::format("{} {}\n", frames_, picture_hash(picture));
  }
  hashes_ += fmt::format("{} {}\n", frames_++, frame_hash(frame));
}

void BaselineWriter::commit() {
  for (uint64_t frame = 0; with_pictures_ && frame < frames_; ++frame) {
    const Path pending = pending_baseline_picture(folder_, frame);
    if (std::filesystem::exists(pending)) std::filesystem::rename(pending, baseline_picture(folder_, frame));
  }
  if (with_pictures_) write_file(folder_ / kPictureHashes, text_bytes(picture_hashes_));
  write_file(folder_ / kBaselineHashes, text_bytes(hashes_));
  for (uint64_t frame = frames_; std::filesystem::remove(baseline_picture(folder_, frame));) ++frame;
}

}  // namespace glidetrace
