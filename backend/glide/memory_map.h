// Where a board keeps textures, and how its LFB is laid out.
#pragma once

#include "backend/glide/machine.h"

namespace glidetrace {

// The TMU whose memory holds this one's textures.
inline int bank_of(const Board& board, int tmu) { return board.has_one_pool() ? 0 : tmu; }

// What the window's buffers take of each chip's memory.
uint32_t buffer_bytes(const Machine& machine);
// What one TMU has of its own, and what it can reach as the state is.
uint32_t own_texture_bytes(const Machine& machine);
uint32_t texture_bytes(const Machine& machine);

// What is added to a TMU's addresses to find them in its bank.
inline uint32_t texture_origin(const Machine& machine, const GlideState& state, int tmu) {
  return machine.board.has_one_pool() && !state.texture_uma ? static_cast<uint32_t>(tmu) * own_texture_bytes(machine)
                                                            : 0;
}

// The TMU in whose part of a bank an address lies.
inline int owner_of(const Machine& machine, int bank, uint32_t address) {
  const uint32_t part = texture_origin(machine, machine.state, 1);
  return part == 0 ? bank : std::min(static_cast<int>(address / part), machine.board.tmu_count - 1);
}

// The bytes from one row of the LFB to the next.
constexpr uint32_t kWidestLfbStride = 8192;
inline uint32_t early_lfb_stride(Size screen, LfbMode mode) {  // up to the Voodoo2
  return static_cast<uint32_t>((screen.width <= 1024 ? 1024 : 2048) * pixel_size(mode));
}
uint32_t lfb_stride(const Machine& machine, LockType type, const Lock& lock);

}  // namespace glidetrace
