// Two series of pictures, pixel by pixel.
#pragma once

#include "replayer/compare/pairing.h"
#include "replayer/compare/pixel_mismatch.h"

namespace glidetrace {

struct ImageDifference {
  enum class Kind : uint8_t { kPixels, kSize, kOnlyInA, kOnlyInB };

  PictureLabel label;
  Kind kind = Kind::kPixels;
  Size size_a{};
  Size size_b{};
  // Of the pixels that count as different, each by its worst channel.
  uint64_t pixels = 0;
  uint64_t squared_error = 0;
  int largest_error = 0;
  bool is_deep = false;  // errors are then in steps of 16 bits
  Rect box;

  // Empty but for the worst.
  Picture a;
  Picture b;
  Picture difference;

  std::string describe() const;
};

struct ImageComparison {
  uint64_t compared = 0;
  uint64_t scaled = 0;  // of those, how many had one side shrunk to the other's size
  // Worst first: other sizes, then pixels by their squared error, then pictures without a partner.
  std::vector<ImageDifference> differences;
};

// So many of the worst keep their pictures.
ImageComparison compare_images(PictureSource& a, PictureSource& b, std::span<const PicturePair> pairs, Judge& judge,
                               size_t pictures_kept, const Progress& progress);

// The image dimmed, with the pixels that differ from red, for the least, to yellow.
Picture difference_picture(const Image& image, const Mismatch& mismatch);

}  // namespace glidetrace
