// The bytes of grGlideGetState and grGlideGetVertexLayout. They are the same on every host, and traces hold them in
// place of a real driver's.
#pragma once

#include <optional>

#include "backend/glide/state/glide_state.h"
#include "format/glide/board.h"
#include "format/glide/structs.h"

namespace glidetrace {

size_t saved_state_size(Api api, const Board& board);
constexpr size_t kSavedLayoutSize = 80;

Buffer save_state(Api api, const Board& board, const GlideState& state);
Buffer save_layout(const VertexLayout& layout);

// Nothing for bytes that the functions above did not make.
std::optional<GlideState> load_state(Api api, Bytes bytes);
std::optional<VertexLayout> load_layout(Bytes bytes);

}  // namespace glidetrace
