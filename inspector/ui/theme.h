// Colours and sizes.
#pragma once

#include <imgui.h>

#include "inspector/ui/fonts.h"

namespace glidetrace::inspector {

namespace colors {

constexpr ImU32 kBackdrop = IM_COL32(17, 19, 23, 255);
constexpr ImU32 kPane = IM_COL32(30, 33, 39, 255);
constexpr ImU32 kWell = IM_COL32(22, 24, 29, 255);  // behind pictures and graphs
constexpr ImU32 kText = IM_COL32(222, 226, 232, 255);
constexpr ImU32 kDim = IM_COL32(140, 148, 162, 255);
constexpr ImU32 kAccent = IM_COL32(82, 156, 240, 255);
constexpr ImU32 kSelected = IM_COL32(44, 82, 132, 255);
constexpr ImU32 kLink = IM_COL32(120, 184, 255, 255);
constexpr ImU32 kChanged = IM_COL32(245, 200, 90, 255);
constexpr ImU32 kGood = IM_COL32(120, 208, 130, 255);
constexpr ImU32 kBad = IM_COL32(245, 118, 110, 255);
constexpr ImU32 kWarning = IM_COL32(250, 160, 70, 255);
constexpr ImU32 kEdited = IM_COL32(220, 150, 250, 255);
constexpr ImU32 kFormula = IM_COL32(130, 220, 210, 255);

}  // namespace colors

// Between frames. `density` is the number of pixels to a unit of the window.
void apply_theme(float scale, float density);

// Sizes are given in heights of the text.
inline float em(float count = 1) { return count * ImGui::GetFontSize(); }

}  // namespace glidetrace::inspector
