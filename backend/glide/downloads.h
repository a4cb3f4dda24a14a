// Putting texels into a TMU's memory.
#pragma once

#include "backend/glide/context.h"

namespace glidetrace {

// Whole rows of level `texture.shape.small`.
void download_rows(const Context& context, int tmu, const TextureSource& texture, uint32_t first_row, Bytes rows);

// Every level of `texture` that its mask holds.
void download_mipmap(const Context& context, int tmu, const TextureSource& texture, Bytes texels);

// Warns unless `data` has `size` bytes.
bool has_size(const Context& context, const Call& call, Bytes data, uint64_t size);

}  // namespace glidetrace
