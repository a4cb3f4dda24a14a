#pragma once

#include "backend/glide/glide_gpu.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

// Plays on to the end of a frame, and gives its triangles as a binary glTF: unlit, with their colours and the texture
// of the last TMU that samples, and moved back from the screen by their w, as seen by a camera at the origin.
// Nothing if the frame has none.
std::optional<Buffer> frame_as_glb(TraceReader& reader, Voodoo& voodoo);

}  // namespace glidetrace
