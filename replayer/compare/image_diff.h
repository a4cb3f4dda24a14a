// Two series of pictures, pixel by pixel.
#pragma once

#include <functional>

#include "backend/rect.h"
#include "format/call_set.h"
#include "replayer/compare/picture_series.h"

namespace glidetrace {

struct ImageDiffOptions {
  int tolerance = 0;            // how far a channel may be off, out of 255
  uint64_t allowed_pixels = 0;  // how many pixels of a picture may be further off
  std::optional<CallSet> frames;
  size_t pictures_kept = 0;  // for so many of the worst
};

struct ImageDifference {
  enum class Kind : uint8_t { kPixels, kSize, kOnlyInA, kOnlyInB };

  PictureLabel label;
  Kind kind = Kind::kPixels;
  Size size_a{};
  Size size_b{};
  // Of the pixels beyond the tolerance, each by its worst channel.
  uint64_t pixels = 0;
  uint64_t squared_error = 0;
  int largest_error = 0;
  Rect box;

  // Empty but for the worst.
  Picture a;
  Picture b;

  std::string describe() const;
};

struct ImageComparison {
  uint64_t compared = 0;
  // Worst first: other sizes, then pixels by their squared error, then pictures without a partner.
  std::vector<ImageDifference> differences;
};

ImageComparison compare_images(PictureSeries& a, PictureSeries& b, const ImageDiffOptions& options,
                               const std::function<void(uint64_t compared)>& progress);

// A dimmed, with the pixels beyond the tolerance from red, for the least, to yellow.
Picture difference_picture(const Picture& a, const Picture& b, int tolerance);

}  // namespace glidetrace
