// Putting texels into a TMU's memory.
#pragma once

#include "backend/glide/calls/context.h"

namespace glidetrace {

// Whole rows of level `texture.shape.small`.
void download_rows(const Context& context, int tmu, TextureSource texture, uint32_t first_row, Bytes rows,
                   Listing listing = Listing::kAsLevel);

// Every level of `texture` that its mask holds.
void download_mipmap(const Context& context, int tmu, const TextureSource& texture, Bytes texels);

// Those that get a palette or an NCC table that Glide 2 is given for this one.
std::span<Tmu> tmus_sharing_tables(Machine& machine, int tmu);

// Warns unless `data` has `size` bytes.
bool has_size(const Context& context, const Call& call, Bytes data, uint64_t size);

}  // namespace glidetrace
