#include "backend/glide/memory_map.h"

#include <algorithm>

#include "backend/glide/canvas.h"

namespace glidetrace {
namespace {

uint32_t room_in_pool(const Machine& machine) {
  constexpr uint32_t kLeast = 2 * kMebibyte, kSmallFifo = 256 * kKibibyte, kLargeFifo = 1020 * kKibibyte;
  const Board& board = machine.board;
  if (machine.buffers.size() == Size())
    return std::min(kLeast, board.tmu_bytes) * static_cast<uint32_t>(board.tmu_count);
  const uint32_t taken = buffer_bytes(machine) + (board.fb_bytes > 8 * kMebibyte ? kLargeFifo : kSmallFifo);
  return std::max(board.fb_bytes - std::min(taken, board.fb_bytes), std::min(kLeast, board.fb_bytes));
}

}  // namespace

uint32_t buffer_bytes(const Machine& machine) {
  // A buffer is whole tiles of 128 bytes by 32 rows. Chips share out its rows, or its samples.
  const auto [width, height] = machine.buffers.size();
  const BufferFormat format = machine.buffers.format();
  const uint64_t one = round_up<uint64_t>(width * format.pixel_size(), 128) * round_up<uint64_t>(height, 32);
  const uint64_t count = machine.buffers.color_count() + std::min(machine.window.aux_buffers, 1U);
  return static_cast<uint32_t>(one * count * format.samples / machine.board.chip_count());
}

uint32_t own_texture_bytes(const Machine& machine) {
  const Board& board = machine.board;
  return board.tmus_get_what_is_left ? room_in_pool(machine) / static_cast<uint32_t>(board.tmu_count) / 16 * 16
                                     : board.tmu_bytes;
}

uint32_t texture_bytes(const Machine& machine) {
  return own_texture_bytes(machine) * static_cast<uint32_t>(machine.state.texture_uma ? machine.board.tmu_count : 1);
}

uint32_t lfb_stride(const Machine& machine, LockType type, const Lock& lock) {
  const auto size = static_cast<uint32_t>(pixel_size(lock.mode));
  if (!machine.board.has_one_pool() || machine.board.has(Extension::kGlide211))
    return early_lfb_stride(machine.buffers.size(), lock.mode);
  // Glide 3's driver hands out the buffer's own memory where the chip has nothing to do.
  const bool is_plain_write = lock.mode == own_mode(machine.buffers.format().bits, BufferName::kBack) &&
                              !lock.pipeline && lock.origin == Origin::kUpperLeft;
  if (machine.api == Api::kGlide2 || (type == LockType::kWrite && !is_plain_write)) return 2048 * size;
  const std::optional<Canvas> canvas = find_canvas(machine, machine.state, lock.buffer);
  return canvas ? static_cast<uint32_t>(canvas->size.width) * size : kWidestLfbStride;
}

}  // namespace glidetrace
