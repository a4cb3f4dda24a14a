// Glide 2's texture memory manager: the guTex* calls.
#pragma once

#include "backend/glide/calls/context.h"
#include "format/glide/extents.h"

namespace glidetrace {

uint32_t run_mipmap_manager_call(const Context& context, const Call& call);

// guTexSource.
void select_mipmap(const Context& context, uint32_t id);

// guTexGetMipMapInfo's structure, without the pointer between its head and its tail. Returns false for an unknown id.
bool describe_mipmap(const Machine& machine, uint32_t id, Buffer& output);

std::optional<MipmapFacts> mipmap_facts(const Machine& machine, uint32_t id);
SizeFacts size_facts(const Machine& machine, const Call& call);

}  // namespace glidetrace
