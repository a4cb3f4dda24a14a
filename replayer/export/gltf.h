#pragma once

#include "replayer/playback/player.h"

namespace glidetrace {

// Plays on to the end of a frame, and gives its triangles as a binary glTF: unlit, with their colours and their
// finest texture, and moved back from the screen by their w, as seen by a camera at the origin.
// Nothing if the frame has none.
std::optional<Buffer> frame_as_glb(Player& player);

}  // namespace glidetrace
