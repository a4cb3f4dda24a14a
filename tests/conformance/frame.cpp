#include "tests/conformance/frame.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "format/base/error.h"
#include "replayer/output/image_file.h"
#include "replayer/output/png.h"
#include "tests/end_to_end/support/shell.h"

namespace glidetrace::conformance {
namespace {

constexpr int kPixels = kWidth * kHeight;

// Scenes try one state in each cell, and a fault in one would vanish in a share of the whole frame.
constexpr int kCellSide = 80, kCellPixels = kCellSide * kCellSide, kColumns = kWidth / kCellSide;

constexpr double kIdenticalInFrame = 0.9, kCloseInFrame = 0.99, kCloseInCell = 0.97;

int steps_between(uint16_t a, uint16_t b) {
  const auto in_channel = [&](int shift, int mask) { return std::abs((a >> shift & mask) - (b >> shift & mask)); };
  return std::max({in_channel(11, 0x1F), in_channel(5, 0x3F), in_channel(0, 0x1F)});
}

}  // namespace

Frame read_frame(const Path& png) {
  const auto picture = to_picture(read_image(png));
  if (picture.size.width != kWidth || picture.size.height != kHeight)
    throw Error("{} is not {}x{}", to_utf8(png), kWidth, kHeight);
  Frame frame(kPixels);
  std::ranges::transform(picture.pixels, frame.begin(),
                         [](const auto& rgb) { return uint16_t(rgb.r >> 3 << 11 | rgb.g >> 2 << 5 | rgb.b >> 3); });
  return frame;
}

Frame read_raw_frame(const Path& file) {
  const std::string bytes = read_text(file);
  if (bytes.size() != kPixels * sizeof(uint16_t)) throw Error("{} is not {}x{}", to_utf8(file), kWidth, kHeight);
  Frame frame(kPixels);
  std::memcpy(frame.data(), bytes.data(), bytes.size());
  return frame;
}

Frame read_last_frame(const Path& folder) {
  Path last;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) last = std::max(last, entry.path());
  return read_frame(last);
}

Agreement judge(const Frame& frame, const Frame& reference) {
  int identical = 0;
  int close = 0;
  std::array<int, kPixels / kCellPixels> close_by_cell{};
  for (int i = 0; i < kPixels; ++i) {
    const int steps = steps_between(frame[i], reference[i]);
    if (steps > 1) continue;
    if (steps == 0) ++identical;
    ++close;
    ++close_by_cell[i / kWidth / kCellSide * kColumns + i % kWidth / kCellSide];
  }

  Agreement agreement{double(identical) / kPixels, double(close) / kPixels};
  const auto demand = [&](double share, double least, const std::string& part, const char* quality) {
    if (share < least)
      agreement.faults.push_back(
          fmt::format("{} is {:.2f}% {}, and needs {:.0f}%", part, 100 * share, quality, 100 * least));
  };
  demand(agreement.identical_share, kIdenticalInFrame, "the frame", "identical");
  demand(agreement.close_share, kCloseInFrame, "the frame", "close");
  for (int cell = 0; cell < std::ssize(close_by_cell); ++cell) {
    demand(double(close_by_cell[cell]) / kCellPixels, kCloseInCell,
           fmt::format("cell {} at ({}, {})", cell, cell % kColumns * kCellSide, cell / kColumns * kCellSide), "close");
  }
  return agreement;
}

void write_comparison(const Path& png, const Frame& frame, const Frame& reference) {
  constexpr auto kMarks = std::to_array<uint16_t>({0x0000, 0x0400, 0xFFE0});
  Frame marks(kPixels);
  std::ranges::transform(frame, reference, marks.begin(),
                         [&](uint16_t a, uint16_t b) { return kMarks[std::min(steps_between(a, b), 2)]; });
  const std::array<const Frame*, 3> panels = {&frame, &reference, &marks};
  std::vector<uint8_t> rgb;
  for (int y = 0; y < kHeight; ++y) {
    for (const Frame* panel : panels) {
      for (const uint16_t pixel : std::span(*panel).subspan(y * kWidth, kWidth))
        rgb.insert(rgb.end(), {uint8_t(pixel >> 11 << 3), uint8_t(pixel >> 5 << 2), uint8_t(pixel << 3)});
    }
  }
  std::filesystem::create_directories(png.parent_path());
  write_text(png, as_text(encode_png({3 * kWidth, kHeight}, PngChannels::kRgb, std::as_bytes(std::span(rgb)))));
}

}  // namespace glidetrace::conformance
