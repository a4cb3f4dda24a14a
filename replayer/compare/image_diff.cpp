#include "replayer/compare/image_diff.h"

#include <algorithm>

namespace glidetrace {
namespace {

using ImageKind = ImageDifference::Kind;

bool is_worse_image(const ImageDifference& x, const ImageDifference& y) {
  const auto badness = [](const ImageDifference& each) {
    return std::pair(each.kind == ImageKind::kSize, each.squared_error * (each.is_deep ? 1 : kDeepStep * kDeepStep));
  };
  return badness(x) > badness(y);
}

// Nothing if they count as the same.
std::optional<ImageDifference> measure_images(const Image& a, const Image& b, Judge& judge, bool with_pictures) {
  ImageDifference result{.kind = a.size == b.size ? ImageKind::kPixels : ImageKind::kSize,
                         .size_a = a.size,
                         .size_b = b.size,
                         .is_deep = a.is_deep};
  if (result.kind == ImageKind::kPixels) {
    const Mismatch mismatch = judge.mismatch(a, b);
    if (mismatch.empty()) return std::nullopt;
    result.pixels = mismatch.size();
    result.largest_error = worst_of(mismatch).distance;
    result.box = bounds_of(mismatch);
    for (const MismatchedPixel& pixel : mismatch)
      result.squared_error += uint64_t(pixel.distance) * uint64_t(pixel.distance);
    if (with_pictures) result.difference = difference_picture(a, mismatch);
  }
  if (with_pictures) std::tie(result.a, result.b) = std::pair(to_picture(a), to_picture(b));
  return result;
}

// Wrappers draw, and users save, at a multiple of the title's size. Returns whether this one was such.
bool shrink_file(const PictureSource& source, Image& image, Size size) {
  if (source.kind() == PictureSource::Kind::kTrace || image.size == size || !is_multiple_of(image.size, size))
    return false;
  image = shrunk(image, size);
  return true;
}

// Keeps the list in order, and its memory bounded.
void rank_image(std::vector<ImageDifference>& list, ImageDifference difference, size_t pictures_kept) {
  list.insert(std::ranges::upper_bound(list, difference, is_worse_image), std::move(difference));
  if (list.size() <= pictures_kept) return;
  for (Picture ImageDifference::*picture : {&ImageDifference::a, &ImageDifference::b, &ImageDifference::difference})
    list[pictures_kept].*picture = Picture();
}

}  // namespace

std::string ImageDifference::describe() const {
  switch (kind) {
    case Kind::kOnlyInA: return "only in A";
    case Kind::kOnlyInB: return "only in B";
    case Kind::kSize:
      return fmt::format("{}x{} in A, {}x{} in B", size_a.width, size_a.height, size_b.width, size_b.height);
    default:
      return fmt::format("{} off by up to {}{}, from {},{} to {},{}", counted(pixels, "pixel"), largest_error,
                         is_deep ? " of 65535" : "", box.left, box.top, box.right - 1, box.bottom - 1);
  }
}

ImageComparison compare_images(PictureSource& a, PictureSource& b, std::span<const PicturePair> pairs, Judge& judge,
                               size_t pictures_kept, const Progress& progress) {
  ImageComparison result;
  std::vector<ImageDifference> unpaired;
  for (const PicturePair& pair : pairs) {
    std::optional<Image> in_a = pair.a ? a.image(*pair.a) : std::nullopt;
    std::optional<Image> in_b = pair.b ? b.image(*pair.b) : std::nullopt;
    progress(double(&pair - pairs.data() + 1) / double(pairs.size()), pair.label.number.value_or(result.compared));
    if (!in_a || !in_b) {
      if (in_a || in_b)
        unpaired.push_back({.label = pair.label, .kind = in_a ? ImageKind::kOnlyInA : ImageKind::kOnlyInB});
      continue;
    }
    ++result.compared;
    result.scaled += shrink_file(a, *in_a, in_b->size) || shrink_file(b, *in_b, in_a->size) ? 1 : 0;
    if (in_a->is_deep != in_b->is_deep) deepen(in_a->is_deep ? *in_b : *in_a);
    std::optional<ImageDifference> difference = measure_images(*in_a, *in_b, judge, pictures_kept > 0);
    if (!difference) continue;
    difference->label = pair.label;
    rank_image(result.differences, std::move(*difference), pictures_kept);
  }
  judge.require_sight();
  result.differences.insert(result.differences.end(), unpaired.begin(), unpaired.end());
  return result;
}

Picture difference_picture(const Image& image, const Mismatch& mismatch) {
  Picture result = to_picture(image);
  for (Rgb& color : result.pixels)
    color.r = color.g = color.b = static_cast<uint8_t>((color.r + 2 * color.g + color.b) / 12);
  for (const MismatchedPixel& pixel : mismatch) {
    const int error = pixel.distance / (image.is_deep ? kDeepStep : 1);
    result.pixels[pixel.y * image.size.width + pixel.x] = {255, static_cast<uint8_t>(std::min(2 * error, 255)), 0};
  }
  return result;
}

}  // namespace glidetrace
