// The frames that a trace is expected to give: a folder with hashes.txt and, if wanted, a PNG of each frame and
// their hashes in pictures.txt.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "format/base/text.h"
#include "replayer/output/image.h"

namespace glidetrace {

// The same on every host.
std::string frame_hash(const Surface& frame);

class Baseline {
 public:
  // Throws Error if it is missing or malformed.
  explicit Baseline(Path folder);

  const std::vector<std::string>& hashes() const { return hashes_; }
  // Nothing if it holds hashes alone. `format` is that of the frame as it is now. Throws Error, also if the picture is
  // not the one that was stored.
  std::optional<Image> picture(uint64_t frame, const PixelFormat& format) const;

 private:
  Path folder_;
  std::vector<std::string> hashes_;
  std::vector<std::string> picture_hashes_;  // The first releases stored none.
  bool has_pictures_;
};

// The old baseline stays until commit(). All throw Error.
class BaselineWriter {
 public:
  // A baseline that has pictures keeps having them.
  BaselineWriter(Path folder, bool with_pictures);
  BaselineWriter(const BaselineWriter&) = delete;
  BaselineWriter& operator=(const BaselineWriter&) = delete;
  ~BaselineWriter();

  void add(const Surface& frame);
  void commit();

 private:
  Path folder_;
  bool with_pictures_;
  std::string hashes_;
  std::string picture_hashes_;
  uint64_t frames_ = 0;
};

}  // namespace glidetrace
