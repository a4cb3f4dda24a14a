#include "backend/glide/screen_modes.h"

#include <algorithm>

namespace glidetrace {
namespace {

struct ListedMode {
  Size size;
  uint32_t pages;            // of 4 KiB, for each buffer
  std::array<int, 5> hertz;  // zeros fill it up
};

// Both drivers open more than they list.
constexpr auto kVoodoo1Modes = std::to_array<ListedMode>({
    {{512, 384}, 96, {60, 72, 75, 85, 120}},
    {{640, 400}, 150, {70, 75, 85, 120}},
    {{640, 480}, 150, {60, 75, 85, 120}},
    {{800, 600}, 247, {60, 75, 85}},
});
constexpr auto kVoodoo2Modes = std::to_array<ListedMode>({
    {{512, 384}, 96, {60, 72, 75, 85, 120}},
    {{640, 400}, 130, {70, 75, 85, 120}},
    {{640, 480}, 150, {60, 75, 85, 120}},
    {{800, 600}, 247, {60, 75, 85, 120}},
    {{960, 720}, 345, {60, 75, 85}},
    {{856, 480}, 210, {60}},
    {{1024, 768}, 384, {60, 75, 85}},
});

std::span<const ListedMode> listed_modes(Chip chip) {
  if (chip == Chip::kVoodoo1) return kVoodoo1Modes;
  return kVoodoo2Modes;
}

// These boards drive the desktop too, so the monitor is what limits their modes. Ours has them all.
std::vector<GrResolution> modes_of_later_board(const Board& board, const GrResolution& pattern) {
  constexpr uint32_t kNoRefresh = 0xFF;
  const auto matches = [](uint32_t wanted, uint32_t value) { return wanted == value || wanted == kQueryAny; };
  std::vector<GrResolution> modes;
  for (uint32_t resolution = 0; resolution < kResolutions.size(); ++resolution) {
    for (uint32_t refresh = 0; refresh < kRefreshRates.size(); ++refresh) {
      for (const auto& [color, aux] : {std::pair(2U, 0U), {2, 1}, {3, 0}, {3, 1}}) {
        if (matches(pattern.resolution, resolution) &&
            (matches(pattern.refresh, refresh) || pattern.refresh == kNoRefresh) &&
            matches(pattern.color_buffers, color) && matches(pattern.aux_buffers, aux) &&
            fits_board(board, kResolutions[resolution], color + aux, {}))
          modes.push_back({resolution, refresh, color, aux});
      }
    }
  }
  return modes;
}

}  // namespace

bool fits_board(const Board& board, Size size, uint64_t buffers, BufferFormat format) {
  const uint64_t pixels = uint64_t(size.width) * uint64_t(size.height);
  if (board.has_one_pool()) {
    constexpr uint64_t kKeptForTexturesAndFifo = 2 * kMebibyte + 64 * kKibibyte;
    const uint64_t bytes = format.pixel_size() * pixels * buffers * format.samples / board.chip_count();
    return !board.tmus_get_what_is_left ||
           (format.samples <= 2 * board.chip_count() && bytes + kKeptForTexturesAndFifo < board.fb_bytes);
  }
  return 2 * pixels * buffers <= board.fb_bytes && (board.chip != Chip::kVoodoo1 || pixels <= uint64_t{800} * 600);
}

std::vector<GrResolution> matching_modes(const Board& board, const GrResolution& pattern) {
  if (board.has_one_pool()) return modes_of_later_board(board, pattern);
  constexpr uint32_t kLastKnownResolution = 15, kPageSize = 4 * kKibibyte;
  const auto matches = [](uint32_t wanted, uint32_t value, size_t least, size_t most) {
    return wanted == value || wanted < least || wanted > most;
  };
  std::vector<GrResolution> modes;
  for (const ListedMode& mode : listed_modes(board.chip)) {
    const auto resolution = static_cast<uint32_t>(std::ranges::find(kResolutions, mode.size) - kResolutions.begin());
    if (!matches(pattern.resolution, resolution, 0, kLastKnownResolution)) continue;
    for (uint32_t refresh = 0; refresh < kRefreshRates.size(); ++refresh) {
      if (std::ranges::count(mode.hertz, kRefreshRates[refresh]) == 0 ||
          !matches(pattern.refresh, refresh, 0, kRefreshRates.size() - 1))
        continue;
      for (const auto& [color, aux] : {std::pair(2U, 0U), {2, 1}, {3, 0}, {3, 1}}) {
        // The command FIFO needs a page too.
        if (matches(pattern.color_buffers, color, 2, 3) && matches(pattern.aux_buffers, aux, 0, 1) &&
            (color + aux) * mode.pages < board.fb_bytes / kPageSize)
          modes.push_back({resolution, refresh, color, aux});
      }
    }
  }
  return modes;
}

}  // namespace glidetrace
