// The frames of a trace, the pictures of a folder, or one picture.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "replayer/output/image.h"
#include "replayer/playback/player.h"

namespace glidetrace {

struct PictureLabel {
  std::optional<uint64_t> number;  // a frame's, or the last one in a file's name
  std::string name;                // a file's

  std::string text() const;
  auto operator<=>(const PictureLabel&) const = default;
};

class PictureSource {
 public:
  enum class Kind : uint8_t { kTrace, kFolder, kFile };

  // `buffer` is what a trace gives at the end of each frame. It warns of all that it passes over in a folder. Throws
  // Error.
  explicit PictureSource(const Path& path, const RasterOptions& raster = {}, SurfaceName buffer = SurfaceName::kFront,
                         Progress progress = ignore_progress);

  Kind kind() const { return kind_; }
  const Path& path() const { return path_; }
  size_t size() const { return kind_ == Kind::kTrace ? frames_ : files_.size(); }
  // They rise.
  PictureLabel label(size_t index) const { return kind_ == Kind::kTrace ? PictureLabel{index} : files_[index]; }
  bool has_lossy_files() const;

  // Quickest in rising order. Nothing for a frame that has been lost. Throws Error for a file that cannot be read.
  std::optional<Image> image(size_t index);

  // That which has got furthest in a trace, or null.
  const TraceReader* reader() const { return counter_ ? counter_.get() : player_ ? &player_->reader() : nullptr; }

 private:
  void list_folder();

  Path path_;
  RasterOptions raster_;
  SurfaceName buffer_;
  Progress progress_;
  Kind kind_ = Kind::kTrace;
  std::vector<PictureLabel> files_;
  std::unique_ptr<Player> player_;
  std::unique_ptr<TraceReader> counter_;  // of the frames, if there is no index
  size_t frames_ = 0;
};

// One line for all of them. `reason` follows "as".
void warn_of_skipped(const Path& folder, std::vector<std::string> names, std::string_view reason);

}  // namespace glidetrace
