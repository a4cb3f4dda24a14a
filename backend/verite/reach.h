// The memory that a call would touch, if it were made now.
#pragma once

#include "backend/verite/pixel/texture_unit.h"

namespace glidetrace::redline {

// Of a command that starts with x, y, a width and a height.
Rect area_of(const Call& blit);
// Of either kind of blit that goes round the command buffer: where it reads, or else where it writes.
Block block_of_blt(const Machine& machine, const Call& blt, bool is_source);

// What a blit reads. Its masks end where that does.
Source source_of_blit(const Machine& machine, const Call& blit);

// Both may hold more than it comes to. They leave out the Z buffer.
Block block_changed_by(const Machine& machine, const Call& call);
ByteRange range_sampled_by(const Machine& machine, const Call& call);

}  // namespace glidetrace::redline
