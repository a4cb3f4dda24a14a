#pragma once

namespace temple {

// Writes the title and the frame's number straight into the back buffer.
void draw_overlay(int frame);

}  // namespace temple
