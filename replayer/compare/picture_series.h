// The frames of a trace or the PNG files of a folder, in an order in which two such series can be paired.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "backend/picture.h"
#include "replayer/playback/player.h"

namespace glidetrace {

// Pictures with equal labels are compared. The name is empty where they go by number.
struct PictureLabel {
  std::optional<uint64_t> number;  // a frame's, or the last one in a file's name
  std::string name;

  std::string text() const;
  auto operator<=>(const PictureLabel&) const = default;
};

class PictureSeries {
 public:
  // Throws Error.
  PictureSeries(const Path& trace_or_folder, const RasterOptions& raster);

  bool shares_names_with(const PictureSeries& other) const;
  // Throws Error unless each file has a number of its own.
  void label_by_number();

  // Moves to the next picture. Labels rise.
  std::optional<PictureLabel> next();
  // Throws Error for a file that cannot be read.
  Picture picture();

  // Null for a folder.
  const TraceReader* reader() const { return player_ ? &player_->reader() : nullptr; }
  double progress() const;

 private:
  struct PictureFile {
    PictureLabel label;
    Path path;
  };

  std::unique_ptr<Player> player_;
  std::vector<PictureFile> files_;
  size_t files_passed_ = 0;
};

}  // namespace glidetrace
