// The fonts. Letters beyond the alphabets of Europe are added as they come to be shown, from any font of the system's.
#pragma once

#include <imgui.h>

#include <string_view>

namespace glidetrace::inspector {

// Between frames. The scale is that of the screen's pixels.
void load_fonts(float scale);
ImFont* fixed_font();

// For text that may have any letter. It shows them from the next frame on.
void note_letters(std::string_view text);
bool fonts_lack_letters();

}  // namespace glidetrace::inspector
