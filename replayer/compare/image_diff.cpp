#include "replayer/compare/image_diff.h"

#include <algorithm>

#include "format/base/error.h"

namespace glidetrace {
namespace {

using ImageKind = ImageDifference::Kind;

bool is_worse_image(const ImageDifference& x, const ImageDifference& y) {
  return std::pair(x.kind == ImageKind::kSize, x.squared_error) >
         std::pair(y.kind == ImageKind::kSize, y.squared_error);
}

ImageDifference measure_images(PictureLabel label, Picture a, Picture b, int tolerance) {
  ImageDifference result{.label = std::move(label), .size_a = a.size, .size_b = b.size};
  if (a.size != b.size) result.kind = ImageKind::kSize;
  for (size_t i = 0; result.kind == ImageKind::kPixels && i < a.pixels.size(); ++i) {
    const int error = channel_error(a.pixels[i], b.pixels[i]);
    if (error <= tolerance) continue;
    const int x = static_cast<int>(i) % a.size.width;
    const int y = static_cast<int>(i) / a.size.width;
    const Rect pixel{x, y, x + 1, y + 1};
    result.box = result.pixels++ == 0 ? pixel : result.box | pixel;
    result.squared_error += static_cast<uint64_t>(error * error);
    result.largest_error = std::max(result.largest_error, error);
  }
  result.a = std::move(a);
  result.b = std::move(b);
  return result;
}

// Keeps the list in order, and its memory bounded.
void rank_image(std::vector<ImageDifference>& list, ImageDifference difference, size_t pictures_kept) {
  list.insert(std::ranges::upper_bound(list, difference, is_worse_image), std::move(difference));
  if (list.size() <= pictures_kept) return;
  for (auto each = list.begin() + static_cast<ptrdiff_t>(pictures_kept); each != list.end(); ++each) {
    if (each->a.pixels.empty() && each->b.pixels.empty()) continue;
    each->a = Picture();
    each->b = Picture();
  }
}

}  // namespace

std::string ImageDifference::describe() const {
  switch (kind) {
    case Kind::kOnlyInA: return "only in A";
    case Kind::kOnlyInB: return "only in B";
    case Kind::kSize:
      return fmt::format("{}x{} in A, {}x{} in B", size_a.width, size_a.height, size_b.width, size_b.height);
    default:
      return fmt::format("{} off by up to {}, from {},{} to {},{}", counted(pixels, "pixel"), largest_error, box.left,
                         box.top, box.right - 1, box.bottom - 1);
  }
}

ImageComparison compare_images(PictureSeries& a, PictureSeries& b, const ImageDiffOptions& options,
                               const std::function<void(uint64_t compared)>& progress) {
  if (!a.shares_names_with(b)) {
    a.label_by_number();
    b.label_by_number();
  }
  const auto next_selected = [&](PictureSeries& series) {
    std::optional<PictureLabel> label = series.next();
    for (; label && options.frames; label = series.next()) {
      if (label->number > options.frames->bounds().last) return std::optional<PictureLabel>();
      if (label->number && options.frames->contains_frame(*label->number)) break;
    }
    return label;
  };
  ImageComparison result;
  std::vector<ImageDifference> unpaired;
  std::optional<PictureLabel> in_a = next_selected(a);
  std::optional<PictureLabel> in_b = next_selected(b);
  while (in_a || in_b) {
    const bool takes_a = in_a && (!in_b || *in_a <= *in_b);
    const bool takes_b = in_b && (!in_a || *in_b <= *in_a);
    if (takes_a && takes_b) {
      ImageDifference difference = measure_images(*in_a, a.picture(), b.picture(), options.tolerance);
      if (difference.kind == ImageKind::kSize || difference.pixels > options.allowed_pixels)
        rank_image(result.differences, std::move(difference), options.pictures_kept);
      progress(++result.compared);
    } else {
      unpaired.push_back(
          {.label = takes_a ? *in_a : *in_b, .kind = takes_a ? ImageKind::kOnlyInA : ImageKind::kOnlyInB});
    }
    if (takes_a) in_a = next_selected(a);
    if (takes_b) in_b = next_selected(b);
  }
  result.differences.insert(result.differences.end(), unpaired.begin(), unpaired.end());
  return result;
}

Picture difference_picture(const Picture& a, const Picture& b, int tolerance) {
  Picture result = a;
  for (size_t i = 0; i < result.pixels.size(); ++i) {
    const Rgb color = a.pixels[i];
    const int error = channel_error(color, b.pixels[i]);
    const auto dimmed = static_cast<uint8_t>((color.r + 2 * color.g + color.b) / 12);
    result.pixels[i] =
        error > tolerance ? Rgb{255, static_cast<uint8_t>(std::min(2 * error, 255)), 0} : Rgb{dimmed, dimmed, dimmed};
  }
  return result;
}

}  // namespace glidetrace
